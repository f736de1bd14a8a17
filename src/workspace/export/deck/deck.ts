// The thresholded design of a structure or a mechanism as a finite element model, for checking it in CalculiX.
import { trueValues } from '@/figures/grid-values'
import { calculixDeck, type Deck, type Term } from '@/formats/writers/calculix'
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { caseNames } from '@/model/kinds/structure/schema'
import { nodeCount, nodePosition } from '@/solver/mesh/nodes'
import { forcesOf, type Body } from '@/solver/physics/elasticity/body'
import { caseForces, portsOf } from '@/solver/physics/elasticity/contacts'
import { usesEnhancedModes } from '@/solver/physics/elasticity/element'
import type { Exportable } from '../exportable'
import type { Exported } from '../parts/files'
import { elasticStudyOf, type ElasticStudy } from '../parts/study'
import { elementsOf, type Element } from './cells'
import { constraintsOf } from './constraints'
import { asLayerOfBricks } from './layer'

interface Loading {
  cases: Deck['cases']
  /** Each acts on the sum of its terms: a port's mean displacement along its direction. */
  springs: { terms: Term[]; stiffness: number }[]
}

function loadingOf({ input, body }: ElasticStudy): Loading {
  const nodes = nodeCount(body.grid.cells)
  function termsOf(forces: Float64Array, factor = 1): Term[] {
    return [...forces.keys()]
      .filter((slot) => forces[slot] !== 0)
      .map((slot) => ({ node: slot % nodes, axis: Math.floor(slot / nodes), value: factor * forces[slot] }))
  }
  if ('loads' in input) {
    const forces = caseForces(body, input)
    return {
      cases: caseNames(input).map((name, index) => ({ name, forces: termsOf(forces[index]) })),
      springs: [],
    }
  }
  const { contacts, force, inputSpring, outputSpring } = portsOf(input)
  const ports = contacts.map((contact) => forcesOf(body, [contact]))
  const springs = [inputSpring, outputSpring].map((stiffness, port) => ({
    terms: termsOf(ports[port]),
    stiffness,
  }))
  return {
    cases: [{ name: 'input force', forces: termsOf(ports[0], force) }],
    springs: springs.filter(({ stiffness }) => stiffness > 0),
  }
}

/** The stiffness of each cell as a share of the material's. Older results hold the design only as a figure. */
function thresholdedStiffness(
  { arrays, figures }: Exportable,
  { input: { method } }: ElasticStudy,
): Float64Array {
  const figure = figures.find(({ name }) => name === 'sharp')
  const stored =
    arrays.thresholded?.data ?? (figure && 'grid' in figure && figure.grid && trueValues(figure.grid.values))
  if (!stored) return Float64Array.from(arrays.density.data, (density) => Number(density >= 0.5))
  return Float64Array.from(stored, (density) => density ** (method.name === 'level-set' ? method.penalty : 1))
}

function elementTypeOf({ grid, input: { material } }: Body): string {
  if (usesEnhancedModes(material, grid.spacing)) return 'C3D8I'
  if (grid.dimension === 3) return 'C3D8'
  return material.law === 'plane-stress' ? 'CPS4' : 'CPE4'
}

/**
 * CalculiX turns plane elements into one layer of bricks. If that is thicker than its cells, or held along z, it is
 * stiffer than plane stress. With no contraction across the plate, it is plane stress exactly.
 */
function isUncontracted(body: Body): boolean {
  const { dimension, spacing } = body.grid
  const { law, thickness } = body.input.material
  if (dimension === 3 || law !== 'plane-stress') return false
  return thickness > Math.min(...spacing) || elementTypeOf(body) === 'C3D8I'
}

function setsOf(elements: Element[], body: Body): Deck['sets'] {
  const { nu } = body.input.material
  const shares = [...new Set(elements.map(({ share }) => share))].sort((a, b) => b - a)
  return shares.map((share) => {
    const E = share * body.input.material.E
    const G = E / (2 * (1 + nu))
    return {
      elements: elements.filter((element) => element.share === share).map(({ nodes }) => nodes),
      elastic: isUncontracted(body) ? [E, E, E, nu, 0, 0, G, G, G] : [E, nu],
    }
  })
}

function lostLoadWarnings({ cases }: Loading, isUsed: (term: Term) => boolean): string[] {
  const total = (forces: Term[]) => forces.reduce((sum, { value }) => sum + Math.abs(value), 0)
  return cases.flatMap(({ name, forces }) => {
    const lost = 1 - total(forces.filter(isUsed)) / total(forces)
    if (lost < 1e-9) return []
    const which = cases.length > 1 ? `the load case ${JSON.stringify(name)}` : 'the load'
    return `Warning: ${formatNumber(100 * lost, 2)} % of ${which} lies on no element, and is left out of the deck. Give the load a pad.`
  })
}

export function exportDeck(source: Exportable): Exported {
  const study = elasticStudyOf(source.input)
  const { grid, input } = study.body
  const loading = loadingOf(study)
  const loads = [
    ...loading.cases.flatMap(({ forces }) => forces),
    ...loading.springs.flatMap(({ terms }) => terms),
  ]
  const loaded = new Set(loads.map(({ node }) => node))
  const { elements, looseCount } = elementsOf(study.body, thresholdedStiffness(source, study), loaded)
  if (elements.length === 0) {
    const problem =
      'No material of the thresholded design is held by a support, so there is nothing to solve.'
    throw new InputError({ field: '--to', problem, remedy: 'Let the run converge, or allow more material.' })
  }
  const nodes = new Map(
    elements.flatMap((element) => element.nodes).map((node) => [node, nodePosition(grid, node)]),
  )
  const isUsed = ({ node }: { node: number }) => nodes.has(node)
  const deck: Deck = {
    comments: [
      `The thresholded design, as modelled. Units: ${source.units}.`,
      ...(isUncontracted(study.body)
        ? [
            'The material is isotropic in the plane. It does not contract across it, which gives plane stress at any thickness.',
          ]
        : []),
    ],
    nodes,
    elementType: elementTypeOf(study.body),
    sets: setsOf(elements, study.body),
    thickness: grid.dimension === 2 ? input.material.thickness : undefined,
    density: input.material.density,
    ...constraintsOf(study.body, (node) => nodes.has(node)),
    springs: [],
    cases: loading.cases.map(({ name, forces }) => ({ name, forces: forces.filter(isUsed) })),
  }
  loading.springs.forEach(({ terms, stiffness }, index) => {
    // A node of its own follows the port, and carries the spring.
    const node = nodeCount(grid.cells) + index
    deck.equations.push([{ node, axis: 0, value: -1 }, ...terms.filter(isUsed)])
    deck.fixed.push({ node, axis: 1 }, { node, axis: 2 })
    deck.springs.push({ node, stiffness })
    nodes.set(node, nodePosition(grid, terms[0].node))
  })
  const steps = deck.cases.length === 1 ? 'one load case' : `${deck.cases.length} load cases`
  const notes = [
    `The deck holds the thresholded grid as modelled: ${elements.length} ${deck.elementType} elements and ${steps}.`,
    ...(looseCount > 0 ? [`Warning: the deck leaves out cells that could move freely: ${looseCount}.`] : []),
    ...lostLoadWarnings(loading, isUsed),
  ]
  const isLayer = grid.dimension === 2 && deck.elementType === 'C3D8I'
  return { data: calculixDeck(isLayer ? asLayerOfBricks(deck, nodeCount(grid.cells)) : deck), notes }
}
