// The parts of ECharts that our charts use. The window and the exports each add their renderer.
import { BarChart, LineChart, ScatterChart } from 'echarts/charts'
import { GridComponent, LegendComponent, MarkAreaComponent, MarkLineComponent } from 'echarts/components'
import { use } from 'echarts/core'

use([LineChart, ScatterChart, BarChart, GridComponent, LegendComponent, MarkAreaComponent, MarkLineComponent])

export { init, use, type EChartsType } from 'echarts/core'
