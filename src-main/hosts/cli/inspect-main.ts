// `aflab inspect FILE` with no option, which needs the importers alone.
import { inspectFile } from '../../importers/inspect';
import { runCommand } from './run-command';

runCommand(async () => console.log(JSON.stringify(await inspectFile(process.argv[3]), null, 2)));
