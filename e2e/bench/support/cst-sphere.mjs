// A far-field table as CST exports it, with 1° steps of θ.
import { appendFileSync, writeFileSync } from 'node:fs';

const HEADER =
  'Theta [deg.]  Phi   [deg.]  Abs(Grlz)[dBi   ]   Abs(Theta)[dBi   ]  Phase(Theta)[deg.]  ' +
  `Abs(Phi  )[dBi   ]  Phase(Phi  )[deg.]  Ax.Ratio[dB    ]    \n${'-'.repeat(150)}\n`;

/** @param {number} value */
const scientific = (value) => value.toExponential(3).replace(/e([+-])(\d)$/, 'e$10$2');

/** @param {string} path @param {number} phiCount */
export function writeSphere(path, phiCount) {
  writeFileSync(path, HEADER);
  for (let j = 0; j < phiCount; j++) {
    const phi = (360 * j) / phiCount;
    const rows = Array.from({ length: 181 }, (_, theta) => {
      const [first, second] = [12 * Math.sin(theta / 9 + phi / 31) - 6, 9 * Math.cos(theta / 13 - phi / 17) - 20];
      const total = 10 * Math.log10(10 ** (first / 10) + 10 ** (second / 10));
      const phases = [(7.31 * theta + phi) % 360, (theta + 3.17 * phi) % 360].map((phase) => phase.toFixed(3));
      const cells = [scientific(total), scientific(first), phases[0], scientific(second), phases[1], scientific(40)];
      const angles = theta.toFixed(3).padStart(8) + phi.toFixed(3).padStart(16);
      return `${angles} ${cells.map((cell) => cell.padStart(20)).join('')}     \n`;
    });
    appendFileSync(path, rows.join(''));
  }
}
