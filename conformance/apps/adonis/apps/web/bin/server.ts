import 'reflect-metadata';
import { Ignitor } from '@adonisjs/core';

const root = new URL('../', import.meta.url);
const importer = (file: string) => import(file.startsWith('.') ? new URL(file, root).href : file);

await new Ignitor(root, { importer }).httpServer().start();
