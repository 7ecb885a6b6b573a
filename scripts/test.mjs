// Makes `npm test` all that a fresh clone needs.
import { build, install, npm, run } from './tools.mjs';

install();
run(npm('run', 'lint'));
run(npm('run', 'typecheck'));
build();
run(npm('run', 'test:unit'));
// One way through the app for each kind of bench. The rest take minutes: `npm run test:e2e`.
run(npm('run', 'test:e2e', '--', '--grep', '@journey'));
