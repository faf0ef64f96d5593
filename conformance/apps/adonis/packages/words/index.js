export const tide = (port) => `High tide at ${port}`;
