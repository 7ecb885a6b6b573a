// npm runs this after `npm install` in a clone, before `npm pack`, and when it installs from a git URL.
import { build, install } from './tools.mjs';

install();
build();
