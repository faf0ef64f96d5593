const http = require('node:http');
const { crc32 } = require('@node-rs/crc32');
const { tide } = require('@tide/words');
const bcrypt = require('bcrypt');

const matches = bcrypt.compareSync('ebb', bcrypt.hashSync('ebb', 4));
http.createServer((_, response) => response.end(`${tide('Dover')}: ${crc32('abc')}, ${matches}`)).listen(process.env.PORT);
