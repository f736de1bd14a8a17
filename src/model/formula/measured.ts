// A number with a unit, converted to the unit of the field that it stands in.
import { quote, roundToDigits } from '../core/format'
import { lightSpeed, unitOf, type Quantity, type UnitSystem } from '../core/units'
import { FormulaError, normalizeFormula, splitMeasured } from './syntax'
import {
  dimensions,
  isSameDimension,
  parseUnit,
  powersOfQuantity,
  systemSize,
  type Unit,
} from './unit-symbols'

export interface Measuring {
  units?: UnitSystem
  /** In nanometres. */
  latticeConstant?: number
}

/** A parameter or a sweep's value takes whatever dimension it is given. */
export type Wanted = Quantity | 'any' | undefined

const degrees: Record<string, number | undefined> = { '°': 1, deg: 1, rad: 180 / Math.PI }

function inSystem(value: number, unit: Unit, text: string, units: UnitSystem = 'none'): number {
  const size = systemSize(unit.powers, units)
  if (size) return (value * unit.size) / size
  throw new FormulaError(
    `${quote(text)} has a unit, and the project has none.`,
    'Choose the project\'s "Units" (units), or leave the unit out.',
  )
}

/** A length in nm or lattice constants, or a frequency a/λ, which may be given as a wavelength. */
function photonic(value: number, unit: Unit, wanted: Wanted, text: string, { latticeConstant }: Measuring) {
  const nanometres = isSameDimension(unit.powers, dimensions.length) ? 1e9 * value * unit.size : undefined
  const terahertz = isSameDimension(unit.powers, dimensions.rate) ? 1e-12 * value * unit.size : undefined
  if (wanted === 'nanometre') return nanometres
  if (wanted === 'terahertz') return terahertz
  const fits =
    wanted === 'frequency' ? (nanometres ?? terahertz) : wanted === 'cellLength' ? nanometres : undefined
  if (fits === undefined) return undefined
  if (!latticeConstant)
    throw new FormulaError(
      `${quote(text)} cannot be converted without the size of the cell.`,
      'Enter its "Lattice constant" (geometry.latticeConstant), or leave the unit out.',
    )
  if (wanted === 'cellLength') return fits / latticeConstant
  return nanometres === undefined ? (fits * latticeConstant) / lightSpeed : latticeConstant / nanometres
}

function convert(value: number, symbol: string, wanted: Wanted, text: string, measuring: Measuring) {
  if (symbol === '%')
    return wanted === 'percent' ? value : wanted === undefined || wanted === 'any' ? value / 100 : undefined
  if (Object.hasOwn(degrees, symbol))
    return wanted === 'angle' || wanted === 'any' ? value * degrees[symbol]! : undefined
  const unit = parseUnit(symbol)
  if (!unit)
    throw new FormulaError(
      `${quote(symbol)} is no unit, or an operator is missing before it.`,
      'Write a unit such as mm, in, kN, GPa or nm, or a product with *, as in "2*r".',
    )
  if (wanted === 'any') return inSystem(value, unit, text, measuring.units)
  const powers = powersOfQuantity(wanted)
  if (!powers) return photonic(value, unit, wanted, text, measuring)
  return isSameDimension(powers, unit.powers) ? inSystem(value, unit, text, measuring.units) : undefined
}

/** Undefined if the text is not a number followed by a unit. */
export function evaluateMeasured(text: string, wanted: Wanted, measuring: Measuring): number | undefined {
  const { number, symbol } = splitMeasured(text) ?? {}
  if (!number || !symbol) return undefined
  const value = convert(Number(normalizeFormula(number)), symbol, wanted, text, measuring)
  // Fifteen digits drop the rounding of the factors, so that "2 kN" is the same input as 2000.
  if (value !== undefined && Number.isFinite(value)) return roundToDigits(value, 15)
  const own =
    wanted === 'any' ? '' : unitOf(wanted, measuring.units === 'none' ? 'SI' : (measuring.units ?? 'SI'))
  throw new FormulaError(
    `${quote(text)} is not ${own ? `a value in ${own}, or in a unit like it` : 'a plain number'}.`,
    own ? 'Correct the unit, or leave it out.' : 'Leave the unit out.',
  )
}
