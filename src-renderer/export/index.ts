export { copyFigure, type Done, exportCsv } from './actions';
export { ExportDialog } from './ExportDialog';
export { PaperFigures } from './PaperFigures';
export { ReportDialog } from './ReportDialog';
