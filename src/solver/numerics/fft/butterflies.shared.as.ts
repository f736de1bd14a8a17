// Runs of butterflies, with one complex number in each v128. A run does `count` butterflies, a `step` apart,
// whose legs are a `leg` apart, all in bytes. Output k is multiplied by twiddle k − 1, unless `twiddles` is 0.
// `turn` holds the sign bit that gives the direction, so that one table of twiddles serves both.
import { Doubles, multiplyAdd } from '../pointers.shared.as'

/** −i z in a forward transform, and i z in an inverse one. */
export function turned(z: v128, turn: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), turn)
}

function twisted(z: v128, twiddle: Doubles, turn: v128): v128 {
  const byCosine = f64x2.mul(z, v128.load64_splat(twiddle))
  return f64x2.add(byCosine, f64x2.mul(turned(z, turn), v128.load64_splat(twiddle, 8)))
}

export function radix2(
  count: i32,
  source: Doubles,
  sourceLeg: usize,
  sourceStep: usize,
  target: Doubles,
  leg: usize,
  step: usize,
  twiddles: Doubles,
  turn: v128,
): void {
  for (; count > 0; count--, source += sourceStep, target += step) {
    const x0 = v128.load(source)
    const x1 = v128.load(source + sourceLeg)
    const difference = f64x2.sub(x0, x1)
    v128.store(target, f64x2.add(x0, x1))
    v128.store(target + leg, twiddles ? twisted(difference, twiddles, turn) : difference)
  }
}

export function radix3(
  count: i32,
  source: Doubles,
  sourceLeg: usize,
  sourceStep: usize,
  target: Doubles,
  leg: usize,
  step: usize,
  twiddles: Doubles,
  turn: v128,
  roots: Doubles,
): void {
  const cosine = v128.load64_splat(roots, 16)
  const sine = v128.load64_splat(roots, 24)
  for (; count > 0; count--, source += sourceStep, target += step) {
    const x0 = v128.load(source)
    const x1 = v128.load(source + sourceLeg)
    const x2 = v128.load(source + 2 * sourceLeg)
    const sum = f64x2.add(x1, x2)
    const even = multiplyAdd(x0, sum, cosine)
    const odd = f64x2.mul(turned(f64x2.sub(x1, x2), turn), sine)
    let y1 = f64x2.add(even, odd)
    let y2 = f64x2.sub(even, odd)
    if (twiddles) {
      y1 = twisted(y1, twiddles, turn)
      y2 = twisted(y2, twiddles + 16, turn)
    }
    v128.store(target, f64x2.add(x0, sum))
    v128.store(target + leg, y1)
    v128.store(target + 2 * leg, y2)
  }
}

export function radix4(
  count: i32,
  source: Doubles,
  sourceLeg: usize,
  sourceStep: usize,
  target: Doubles,
  leg: usize,
  step: usize,
  twiddles: Doubles,
  turn: v128,
): void {
  for (; count > 0; count--, source += sourceStep, target += step) {
    const x0 = v128.load(source)
    const x1 = v128.load(source + sourceLeg)
    const x2 = v128.load(source + 2 * sourceLeg)
    const x3 = v128.load(source + 3 * sourceLeg)
    const sum02 = f64x2.add(x0, x2)
    const sum13 = f64x2.add(x1, x3)
    const difference02 = f64x2.sub(x0, x2)
    const difference13 = turned(f64x2.sub(x1, x3), turn)
    let y1 = f64x2.add(difference02, difference13)
    let y2 = f64x2.sub(sum02, sum13)
    let y3 = f64x2.sub(difference02, difference13)
    if (twiddles) {
      y1 = twisted(y1, twiddles, turn)
      y2 = twisted(y2, twiddles + 16, turn)
      y3 = twisted(y3, twiddles + 32, turn)
    }
    v128.store(target, f64x2.add(sum02, sum13))
    v128.store(target + leg, y1)
    v128.store(target + 2 * leg, y2)
    v128.store(target + 3 * leg, y3)
  }
}

export function radix5(
  count: i32,
  source: Doubles,
  sourceLeg: usize,
  sourceStep: usize,
  target: Doubles,
  leg: usize,
  step: usize,
  twiddles: Doubles,
  turn: v128,
  roots: Doubles,
): void {
  const cosine1 = v128.load64_splat(roots, 16)
  const sine1 = v128.load64_splat(roots, 24)
  const cosine2 = v128.load64_splat(roots, 32)
  const sine2 = v128.load64_splat(roots, 40)
  for (; count > 0; count--, source += sourceStep, target += step) {
    const x0 = v128.load(source)
    const x1 = v128.load(source + sourceLeg)
    const x2 = v128.load(source + 2 * sourceLeg)
    const x3 = v128.load(source + 3 * sourceLeg)
    const x4 = v128.load(source + 4 * sourceLeg)
    const sum14 = f64x2.add(x1, x4)
    const sum23 = f64x2.add(x2, x3)
    const difference14 = turned(f64x2.sub(x1, x4), turn)
    const difference23 = turned(f64x2.sub(x2, x3), turn)
    v128.store(target, f64x2.add(x0, f64x2.add(sum14, sum23)))
    const even1 = multiplyAdd(multiplyAdd(x0, sum14, cosine1), sum23, cosine2)
    const even2 = multiplyAdd(multiplyAdd(x0, sum14, cosine2), sum23, cosine1)
    const odd1 = f64x2.add(f64x2.mul(difference14, sine1), f64x2.mul(difference23, sine2))
    const odd2 = f64x2.sub(f64x2.mul(difference14, sine2), f64x2.mul(difference23, sine1))
    let y1 = f64x2.add(even1, odd1)
    let y2 = f64x2.add(even2, odd2)
    let y3 = f64x2.sub(even2, odd2)
    let y4 = f64x2.sub(even1, odd1)
    if (twiddles) {
      y1 = twisted(y1, twiddles, turn)
      y2 = twisted(y2, twiddles + 16, turn)
      y3 = twisted(y3, twiddles + 32, turn)
      y4 = twisted(y4, twiddles + 48, turn)
    }
    v128.store(target + leg, y1)
    v128.store(target + 2 * leg, y2)
    v128.store(target + 3 * leg, y3)
    v128.store(target + 4 * leg, y4)
  }
}

/** One split by two, then radix 4 on the sums for the even outputs and on the differences for the odd ones. */
export function radix8(
  count: i32,
  source: Doubles,
  sourceLeg: usize,
  sourceStep: usize,
  target: Doubles,
  leg: usize,
  step: usize,
  twiddles: Doubles,
  turn: v128,
  roots: Doubles,
): void {
  const rootHalf = v128.load64_splat(roots, 16)
  for (; count > 0; count--, source += sourceStep, target += step) {
    const x0 = v128.load(source)
    const x4 = v128.load(source + 4 * sourceLeg)
    const sum0 = f64x2.add(x0, x4)
    const difference0 = f64x2.sub(x0, x4)
    const x2 = v128.load(source + 2 * sourceLeg)
    const x6 = v128.load(source + 6 * sourceLeg)
    const sum2 = f64x2.add(x2, x6)
    const difference2 = turned(f64x2.sub(x2, x6), turn)
    const x1 = v128.load(source + sourceLeg)
    const x5 = v128.load(source + 5 * sourceLeg)
    const sum1 = f64x2.add(x1, x5)
    const difference1 = f64x2.sub(x1, x5)
    const x3 = v128.load(source + 3 * sourceLeg)
    const x7 = v128.load(source + 7 * sourceLeg)
    const sum3 = f64x2.add(x3, x7)
    const difference3 = f64x2.sub(x3, x7)

    const sum02 = f64x2.add(sum0, sum2)
    const sum13 = f64x2.add(sum1, sum3)
    const gap02 = f64x2.sub(sum0, sum2)
    const gap13 = turned(f64x2.sub(sum1, sum3), turn)
    let y2 = f64x2.add(gap02, gap13)
    let y4 = f64x2.sub(sum02, sum13)
    let y6 = f64x2.sub(gap02, gap13)
    if (twiddles) {
      y2 = twisted(y2, twiddles + 16, turn)
      y4 = twisted(y4, twiddles + 48, turn)
      y6 = twisted(y6, twiddles + 80, turn)
    }
    v128.store(target, f64x2.add(sum02, sum13))
    v128.store(target + 2 * leg, y2)
    v128.store(target + 4 * leg, y4)
    v128.store(target + 6 * leg, y6)

    const along = f64x2.mul(f64x2.sub(difference1, difference3), rootHalf)
    const across = f64x2.mul(turned(f64x2.add(difference1, difference3), turn), rootHalf)
    const even1 = f64x2.add(difference0, along)
    const even3 = f64x2.sub(difference0, along)
    const odd1 = f64x2.add(across, difference2)
    const odd3 = f64x2.sub(across, difference2)
    let y1 = f64x2.add(even1, odd1)
    let y3 = f64x2.add(even3, odd3)
    let y5 = f64x2.sub(even3, odd3)
    let y7 = f64x2.sub(even1, odd1)
    if (twiddles) {
      y1 = twisted(y1, twiddles, turn)
      y3 = twisted(y3, twiddles + 32, turn)
      y5 = twisted(y5, twiddles + 64, turn)
      y7 = twisted(y7, twiddles + 96, turn)
    }
    v128.store(target + leg, y1)
    v128.store(target + 3 * leg, y3)
    v128.store(target + 5 * leg, y5)
    v128.store(target + 7 * leg, y7)
  }
}

function storeLeg(target: Doubles, leg: usize, k: usize, z: v128, twiddles: Doubles, turn: v128): void {
  v128.store(target + k * leg, twiddles ? twisted(z, twiddles + ((k - 1) << 4), turn) : z)
}

/** Any odd radix by the plain sum, with legs j and radix − j paired, for three outputs at a time. */
export function radixOdd(
  count: i32,
  source: Doubles,
  sourceLeg: usize,
  sourceStep: usize,
  target: Doubles,
  leg: usize,
  step: usize,
  twiddles: Doubles,
  turn: v128,
  roots: Doubles,
  radix: usize,
  pairs: Doubles,
): void {
  const half = radix >> 1
  const period = radix << 4
  const pairsEnd = pairs + (half << 5)
  for (; count > 0; count--, source += sourceStep, target += step) {
    const x0 = v128.load(source)
    let total = x0
    for (let j: usize = 1, pair = pairs; j <= half; j++, pair += 32) {
      const low = v128.load(source + j * sourceLeg)
      const high = v128.load(source + (radix - j) * sourceLeg)
      total = f64x2.add(total, f64x2.add(low, high))
      v128.store(pair, f64x2.add(low, high))
      v128.store(pair, turned(f64x2.sub(low, high), turn), 16)
    }
    v128.store(target, total)
    for (let next: usize = 1; next <= half; next += 3) {
      const k = min(next, half - 2)
      let even0 = x0
      let even1 = x0
      let even2 = x0
      let odd0 = f64x2.splat(0)
      let odd1 = odd0
      let odd2 = odd0
      // The table goes round twice, so the angles j (k + 1) and j (k + 2) need no reduction of their own.
      for (let pair = pairs, angle: usize = 0, j: usize = 16; pair < pairsEnd; pair += 32, j += 16) {
        angle += k << 4
        angle = select<usize>(angle - period, angle, angle >= period)
        const root = roots + angle
        const sum = v128.load(pair)
        const difference = v128.load(pair, 16)
        even0 = multiplyAdd(even0, sum, v128.load64_splat(root))
        odd0 = multiplyAdd(odd0, difference, v128.load64_splat(root, 8))
        even1 = multiplyAdd(even1, sum, v128.load64_splat(root + j))
        odd1 = multiplyAdd(odd1, difference, v128.load64_splat(root + j, 8))
        even2 = multiplyAdd(even2, sum, v128.load64_splat(root + 2 * j))
        odd2 = multiplyAdd(odd2, difference, v128.load64_splat(root + 2 * j, 8))
      }
      storeLeg(target, leg, k, f64x2.add(even0, odd0), twiddles, turn)
      storeLeg(target, leg, k + 1, f64x2.add(even1, odd1), twiddles, turn)
      storeLeg(target, leg, k + 2, f64x2.add(even2, odd2), twiddles, turn)
      storeLeg(target, leg, radix - k, f64x2.sub(even0, odd0), twiddles, turn)
      storeLeg(target, leg, radix - k - 1, f64x2.sub(even1, odd1), twiddles, turn)
      storeLeg(target, leg, radix - k - 2, f64x2.sub(even2, odd2), twiddles, turn)
    }
  }
}
