// `client(id: …)` and its like. Records with rules of their own, such as orders, have their query
// beside their type.
import { id } from '../../../platform/input.ts';
import { idArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { TARGETS } from './targets.ts';

const { actor, departure, order, trip, ...READ_BY_ID } = TARGETS;

for (const [name, { type, permission, read }] of Object.entries(READ_BY_ID)) {
  const noun = name.replace(/[A-Z]/g, ' $&').toLowerCase().replace('api', 'API');
  builder.queryField(name, (t) =>
    t.field({
      type,
      nullable: true,
      description: `The ${noun} with this id, or null.`,
      permission,
      args: { id: idArg(t, `The ${noun}.`) },
      resolve(_, args, ctx) {
        const wanted = id.safeParse(args.id).data;
        return wanted ? read(ctx, wanted) : null;
      },
    }),
  );
}
