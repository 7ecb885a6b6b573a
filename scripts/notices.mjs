// The licences of the libraries that ship. Most are bundled from `devDependencies`, where licence tools do not look.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, root } from './tools.mjs';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = '-'.repeat(80);

/** @param {string} folder */
function noticeOf(folder) {
  const { name, version, license, author, repository } = readJson(folder, 'package.json');
  const texts = readdirSync(join(root, folder), { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) =>
      readFileSync(join(root, folder, entry.name), 'utf8')
        .replaceAll('\r\n', '\n')
        .trim(),
    );
  const by = author ? `, by ${author.name ?? author}` : '';
  const text = texts.join('\n\n') || `The package has no licence file. It declares the licence above${by}.`;
  const source = repository ? `\nSource: ${repository.url ?? repository}` : '';
  return `${name} ${version}\nLicence: ${license ?? 'see below'}${source}\n\n${text}`;
}

/**
 * @param {string[]} bundledFiles every input of the build, relative to the project's folder
 * @returns {string}
 */
export function thirdPartyNotices(bundledFiles) {
  const bundled = bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file.replace(/^\(disabled\):/, ''))?.[0] ?? []);
  const installedBeside = Object.entries(readJson('package-lock.json').packages)
    // The lock also lists other platforms' binaries.
    .filter(([folder, { dev }]) => folder !== '' && !dev && existsSync(join(root, folder)))
    .map(([folder]) => folder);
  const notices = [...new Set([...bundled, ...installedBeside])].map(noticeOf);
  const heading =
    'Array Factor Lab includes the software below. The desktop app also includes Electron and Chromium,\n' +
    'whose licences are in LICENSE.electron.txt and LICENSES.chromium.html beside the program.';
  return `${[heading, ...[...new Set(notices)].sort()].join(`\n\n${RULE}\n`)}\n`;
}
