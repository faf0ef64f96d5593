import { event } from './generated/event.js';

export const tide = (port) => `${event} at ${port}`;
