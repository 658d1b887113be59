import { showView, uploadDropped } from './router.ts';
import { setUpTokenDialog } from './token-dialog.ts';
import { watchForDrops } from './upload.ts';

setUpTokenDialog();
watchForDrops(uploadDropped);
window.addEventListener('hashchange', () => showView());
showView();
