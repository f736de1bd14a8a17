import { h, type FunctionalComponent, type VNode } from 'vue'
import type { SvgNode } from '@/model/core/markup'

function render({ tag, attributes, children }: SvgNode): VNode {
  return h(tag, attributes, typeof children === 'string' ? children : children?.map(render))
}

export const SvgNodes: FunctionalComponent<{ nodes: SvgNode[] }> = ({ nodes }) => h('g', nodes.map(render))
SvgNodes.props = ['nodes']
