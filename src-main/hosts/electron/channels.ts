/** The IPC channels between the preload script and the main process. */
export const IPC = {
  request: 'lab:request',
  chooseFiles: 'lab:choose-files',
  listening: 'lab:listening',
  event: 'lab:event',
} as const;
