import { mkdirSync, writeFileSync } from 'node:fs';

mkdirSync('packages/words/generated', { recursive: true });
writeFileSync('packages/words/generated/event.js', "export const event = 'High tide';\n");
