const { createRequire } = require('node:module');

const event = createRequire(require.resolve('ms'))('.client/index.js');
exports.tide = (port) => `${event} at ${port}`;
