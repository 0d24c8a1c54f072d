// Finds the forms of a page, so that each is sent as a browser would send it.
import { visit } from '../pages/reading.ts';
import { routeTarget } from './routes.ts';

const attribute = (tag: string, name: string) => tag.match(new RegExp(` ${name}="(.*?)"`))?.[1];

const TYPED = { date: '2027-07-10', email: 'odd@example.com', tel: '+3545550102' };

/** `typed` is what a customer enters, by the end of the field's name. */
function fieldsIn(form: string, typed) {
  const controls = form.match(/<(input|button)\b.*?>|<select.*?<option value.*?>/gs) ?? [];
  const fields = controls
    .map((tag) => [attribute(tag, 'name'), attribute(tag, 'value'), attribute(tag, 'type')])
    .filter(([name]) => name)
    .map(([name, value, type]) => [
      name,
      value || (typed[name.split('.').at(-1)] ?? TYPED[type] ?? 'one'),
    ]);
  // Of two buttons, the first is pressed.
  return Object.fromEntries(fields.reverse());
}

export async function formTargets(url: string, caller, typed) {
  const { html } = await visit(url);
  return (html.match(/<form\b.*?<\/form>/gs) ?? []).map((form) => {
    const tag = form.slice(0, form.indexOf('>'));
    const { pathname } = new URL(attribute(tag, 'action') ?? '', url);
    const fields = fieldsIn(form, typed);
    const [method, part] = attribute(tag, 'method') ? ['POST', 'form'] : ['GET', 'query'];
    const target = routeTarget(`${method} ${pathname}`, caller, { [part]: fields });
    const names = Object.keys(fields).map((it) => it.split('.').at(-1));
    // The name seeds the sample, so it must hold nothing random.
    const route = pathname.replace(/[\w-]{22,}|[A-Z\d]{12}$/, ':token');
    const name = `${method} ${route} with ${[...new Set(names)]}`;
    return { ...target, name };
  });
}
