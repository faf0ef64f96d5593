export default { transpilePackages: ['@tide/words'], output: 'export' };
