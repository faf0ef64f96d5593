// `firebase deploy` up to the upload, with firebase-tools' own code: config, hooks, discovery and zip.
// Each codebase leaves NAME-functions.json and NAME.zip in $UPLOADS.
const fs = require('node:fs');
const { parseArgs } = require('node:util');
const tools = (path) => require(`${process.env.FIREBASE_TOOLS}/node_modules/firebase-tools/lib/${path}`);

async function deploy() {
  const text = { type: 'string' };
  const { values } = parseArgs({ allowPositionals: true, options: { config: text, only: text, project: text } });
  const options = { cwd: process.cwd(), configPath: values.config, only: values.only, project: values.project };
  options.projectId = values.project;
  options.config = tools('config').Config.load(options);
  options.projectRoot = options.config.projectDir;
  await tools('deploy/lifecycleHooks').lifecycleHooks('functions', 'predeploy')({}, options);

  const codebases = tools('functions/projectConfig').normalizeAndValidate(options.config.src.functions);
  const filters = tools('deploy/functions/functionsDeployHelper').getEndpointFilters(options, codebases);
  const project = { projectId: values.project };
  const builds = await tools('deploy/functions/prepare').loadCodebases(codebases, options, project, {}, filters);
  for (const codebase of codebases.filter(({ codebase }) => builds[codebase])) {
    const { prepareFunctionsUpload } = tools('deploy/functions/prepareFunctionsUpload');
    const zip = await prepareFunctionsUpload(options.projectRoot, options.config.path(codebase.source), codebase, []);
    const upload = `${process.env.UPLOADS}/${codebase.codebase}`;
    fs.copyFileSync(zip.pathToSource, `${upload}.zip`);
    fs.rmSync(zip.pathToSource);
    fs.writeFileSync(`${upload}-functions.json`, JSON.stringify(builds[codebase.codebase].endpoints));
  }
}

const log = [];
tools('logger').logger.on('data', ({ message }) => log.push(message));
deploy().then(
  () => process.exit(0),
  (error) => {
    fs.writeFileSync(`${process.env.UPLOADS}/error`, `${log.join('\n')}\n${error.stack}`);
    process.exit(1);
  },
);
