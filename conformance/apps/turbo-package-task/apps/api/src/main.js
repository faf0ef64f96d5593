import { tide } from '@tide/words';
import { port } from './port.js';

console.log(tide(port));
