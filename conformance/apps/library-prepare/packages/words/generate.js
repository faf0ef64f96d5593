import { mkdirSync, writeFileSync } from 'node:fs';

mkdirSync('generated', { recursive: true });
writeFileSync('generated/event.js', "export const event = 'High tide';\n");
