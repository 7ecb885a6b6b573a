export interface Random {
  /** Uniform in [0, 1). */
  uniform(): number;
  /** Normal, with mean 0 and deviation 1. */
  normal(): number;
}

/** A repeatable stream: a Weyl sequence through a 32-bit avalanche mix. */
export function seededRandom(seed: number): Random {
  const mix = (value: number): number => {
    const a = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
    return (b ^ (b >>> 16)) >>> 0;
  };
  let state = mix(seed);
  const uniform = (): number => {
    state = (state + 0x9e3779b9) >>> 0;
    return mix(state) / 2 ** 32;
  };
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()) };
}
