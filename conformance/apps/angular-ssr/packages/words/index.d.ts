export declare const tide: (port: string) => string;
