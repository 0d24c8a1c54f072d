import type { Finding } from '../domain/consistency/check.ts';
import type { Services } from '../domain/context/context.ts';
import { checkData } from '../messaging/doctor/check-data.ts';
import { checkDispatchers } from '../messaging/doctor/check-dispatchers.ts';
import { checkSettings } from '../messaging/doctor/check-settings.ts';
import { findWarnings } from '../messaging/doctor/warnings.ts';
import { openAdapters } from '../server/adapters.ts';
import { Teardown } from '../server/teardown.ts';
import { withServices } from '../server/with-services.ts';
import { spareMemory } from './spare-memory.ts';

const PARTS = {
  data: checkData,
  settings: checkSettings,
  dispatchers(services: Services): Promise<Finding[]> {
    const teardown = new Teardown();
    const adapters = openAdapters(services.settings, teardown);
    return checkDispatchers(services, adapters).finally(() => teardown.run());
  },
};

type Part = keyof typeof PARTS;

function wordsOf({ check, problem, advice, count, rows }: Finding): string {
  // As JSON, so that a name or an error cannot pass for a line of its own.
  const named = rows.map((row) =>
    Object.entries(row)
      .map(([name, value]) => `${name}=${JSON.stringify(value)}`)
      .join(' '),
  );
  const rest = count > rows.length ? [`and ${count - rows.length} more`] : [];
  return [`${check}: ${problem}`, ...named, ...rest, `What to do: ${advice}`].join('\n  ');
}

export async function doctor({ only, json }: { only?: Part[]; json?: boolean }): Promise<void> {
  spareMemory();
  const checked = (Object.keys(PARTS) as Part[]).filter((it) => only?.includes(it) ?? true);
  const findings: Finding[] = [];
  const warnings: Finding[] = [];
  await withServices(async ({ services }) => {
    for (const part of checked) findings.push(...(await PARTS[part](services)));
    if (checked.includes('data')) warnings.push(...(await findWarnings(services)));
  });
  const healthy = findings.length === 0;
  const summary = `Checked: ${checked.join(', ')}. Findings: ${findings.length}.`;
  const warned = warnings.map((it) => `Warning, ${wordsOf(it)}`);
  const words = [...findings.map(wordsOf), ...warned, summary].join('\n\n');
  console.log(json ? JSON.stringify({ healthy, checked, findings, warnings }) : words);
  if (!healthy) process.exitCode = 1;
}
