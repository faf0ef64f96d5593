import { mkdirSync, writeFileSync } from 'node:fs';

mkdirSync('generated', { recursive: true });
writeFileSync('generated/port.js', "export const port = 'Dover';\n");
