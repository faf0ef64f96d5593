import type { NextConfig } from 'next';

const config: NextConfig = {
  transpilePackages: ['@seaside/tides'],
};
export default config;
