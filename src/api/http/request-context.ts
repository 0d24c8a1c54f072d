import { authenticate } from '../../domain/accounts/authenticate.ts';
import type { ServerContext, Services } from '../../domain/context/context.ts';

/** The languages of an Accept-Language header, best first. */
function languagesIn(header: string | null): string[] {
  const weighed = (header ?? '').split(',', 20).map((entry) => {
    const [tag = '', weight = '1'] = entry.trim().split(/\s*;\s*q=/);
    return { tag, weight: Number(weight) };
  });
  return weighed
    .filter(({ tag, weight }) => /^[a-z]/i.test(tag) && weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ tag }) => tag);
}

export async function contextOf(services: Services, headers: Headers): Promise<ServerContext> {
  const identity = await authenticate(services, {
    apiKey: headers.get('x-api-key') ?? undefined,
    sessionToken: headers.get('authorization')?.match(/^Bearer\s+(.*)$/i)?.[1],
    workspaceSlug: headers.get('x-workspace') ?? undefined,
  });
  return { ...services, ...identity, languages: languagesIn(headers.get('accept-language')) };
}
