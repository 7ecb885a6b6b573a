export { copyFigure, type Done, exportCsv, exportPaperFigure } from './actions';
export { ExportDialog } from './ExportDialog';
