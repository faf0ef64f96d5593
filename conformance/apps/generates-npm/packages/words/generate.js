// Writes beside an installed package, wherever the manager put that, as Prisma's generator does.
const fs = require('node:fs');
const path = require('node:path');

const folder = path.join(require.resolve('ms'), '../../.client');
fs.mkdirSync(folder, { recursive: true });
fs.writeFileSync(path.join(folder, 'index.js'), "module.exports = 'High tide';\n");
