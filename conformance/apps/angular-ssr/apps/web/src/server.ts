import { join } from 'node:path';
import { AngularNodeAppEngine, createNodeRequestHandler, isMainModule, writeResponseToNodeResponse } from '@angular/ssr/node';
import express from 'express';

const engine = new AngularNodeAppEngine();
const app = express();
app.use(express.static(join(import.meta.dirname, '../browser'), { index: false }));
app.use(async (request, response, next) => {
  const page = await engine.handle(request);
  return page ? writeResponseToNodeResponse(page, response) : next();
});

if (isMainModule(import.meta.url)) app.listen(process.env.PORT ?? 4000);
export const reqHandler = createNodeRequestHandler(app);
