import { tide } from '@tide/words';

console.log(tide('Dover'));
