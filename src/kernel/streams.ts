// Independent streams of random numbers from one seed.

const GOLDEN = 0x9e3779b97f4a7c15n;

/** SplitMix64's output function: a bijection of 64-bit words in which every bit moves every other. */
function mix(word: bigint): bigint {
  let x = BigInt.asUintN(64, word);
  x = BigInt.asUintN(64, (x ^ (x >> 30n)) * 0xbf58476d1ce4e5b9n);
  x = BigInt.asUintN(64, (x ^ (x >> 27n)) * 0x94d049bb133111ebn);
  return x ^ (x >> 31n);
}

/** The generators' first state for one stream of a seed. Walkers have the streams from 0 up, tuning has −1, and twists those below. */
export function randomStream(seed: number, stream: number): Uint32Array {
  const key = mix(mix(BigInt(seed) + GOLDEN) + BigInt(stream) * GOLDEN);
  return Uint32Array.from({ length: 16 }, (_, word) => Number(mix(key + BigInt(word + 1) * GOLDEN) >> 32n));
}
