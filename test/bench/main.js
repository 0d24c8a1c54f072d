import { parseArgs } from 'node:util';
import { renewals } from './renewals.js';
import { withRig } from './rig.js';

const MEASURES = { renewals };

const { values } = parseArgs({ options: { json: { type: 'boolean' } } });
const figures = {};
for (const [name, measure] of Object.entries(MEASURES)) figures[name] = await withRig(measure);
console.log(values.json ? JSON.stringify(figures) : figures);
