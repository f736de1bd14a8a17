import '@fontsource-variable/inter/index.css'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import { nestedFields } from './forms/nesting'
import TheApplication from './shell/TheApplication.vue'
import { reportError } from './state/notices'
import './style.css'

const application = createApp(TheApplication).use(createPinia()).use(nestedFields)
// A request that a control makes and the workspace refuses ends here, as a notice.
application.config.errorHandler = reportError
window.addEventListener('unhandledrejection', ({ reason }) => reportError(reason))
// A canvas does not draw its text again when a font arrives, so the alphabets of figures are loaded first.
const mount = () => application.mount('#app')
void document.fonts.load("13px 'Inter Variable'", 'aΓ').then(mount, mount)
