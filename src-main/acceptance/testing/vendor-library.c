/* Stands in for a vendor's library of two USB phase shifters. It prints what it is told, and refuses 13 degrees. */
#include <stdio.h>

static int opened[10];

void fnLPS_SetTestMode(int on) { (void)on; }
int fnLPS_GetNumDevices(void) { return 2; }
int fnLPS_GetSerialNumber(unsigned id) { return id == 7 ? 2002 : 1001; }
int fnLPS_CloseDevice(unsigned id) { return opened[id] = 0; }

int fnLPS_GetDevInfo(unsigned *ids) {
  ids[0] = 7;
  ids[1] = 9;
  return 2;
}

int fnLPS_InitDevice(unsigned id) {
  opened[id] = 1;
  return 0;
}

int fnLPS_SetPhaseAngle(unsigned id, int degrees) {
  if (!opened[id] || degrees == 13) return 5;
  printf("serial %d: %d\n", fnLPS_GetSerialNumber(id), degrees);
  fflush(stdout);
  return 0;
}
