exports.tide = (port) => `High tide at ${port}`;
