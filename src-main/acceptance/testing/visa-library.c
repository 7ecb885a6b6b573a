/*
 * A small VISA library for tests. GPIB0::N::INSTR is the instrument on the Nth loopback port of -DPORTS=a,b,...
 * Signatures and status codes are those of the VISA C API. A line feed stands for EOI.
 */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#define MORE_TO_READ 0x3FFF0006
#define BAD_SESSION ((int32_t)0xBFFF000E)
#define NOT_FOUND ((int32_t)0xBFFF0011)
#define TIMEOUT ((int32_t)0xBFFF0015)
#define CONNECTION_LOST ((int32_t)0xBFFF00A6)
#define TIMEOUT_ATTRIBUTE 0x3FFF001A
#define MANAGER 1000

static const uint16_t ports[] = {PORTS};
#define COUNT (sizeof ports / sizeof *ports)

/* A session's number is its GPIB address. */
static struct { int open, socket, timeout_ms; } sessions[COUNT + 1];

static int is_open(uint32_t vi) { return vi >= 1 && vi <= COUNT && sessions[vi].open; }

static int32_t dial(uint32_t vi) {
  struct sockaddr_in to = {.sin_family = AF_INET, .sin_port = htons(ports[vi - 1])};
  int on = 1;
  to.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  sessions[vi].socket = socket(AF_INET, SOCK_STREAM, 0);
  setsockopt(sessions[vi].socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  return connect(sessions[vi].socket, (struct sockaddr *)&to, sizeof to) == 0 ? 0 : NOT_FOUND;
}

int32_t viOpenDefaultRM(uint32_t *manager) {
  *manager = MANAGER;
  return 0;
}

int32_t viOpen(uint32_t manager, const char *name, uint32_t mode, uint32_t timeout_ms, uint32_t *vi) {
  if (manager != MANAGER) return BAD_SESSION;
  if (sscanf(name, "GPIB0::%u", vi) != 1 || *vi < 1 || *vi > COUNT) return NOT_FOUND;
  sessions[*vi].open = 1;
  sessions[*vi].timeout_ms = 2000;
  return dial(*vi);
}

int32_t viClose(uint32_t vi) {
  if (vi == MANAGER) return 0;
  if (!is_open(vi)) return BAD_SESSION;
  sessions[vi].open = 0;
  return close(sessions[vi].socket);
}

int32_t viClear(uint32_t vi) {
  if (!is_open(vi)) return BAD_SESSION;
  close(sessions[vi].socket);
  return dial(vi);
}

int32_t viWrite(uint32_t vi, const uint8_t *bytes, uint32_t count, uint32_t *done) {
  if (!is_open(vi)) return BAD_SESSION;
  ssize_t sent = send(sessions[vi].socket, bytes, count, MSG_NOSIGNAL);
  *done = sent < 0 ? 0 : sent;
  return sent < 0 ? CONNECTION_LOST : 0;
}

int32_t viRead(uint32_t vi, uint8_t *bytes, uint32_t count, uint32_t *done) {
  if (!is_open(vi)) return BAD_SESSION;
  struct pollfd readable = {.fd = sessions[vi].socket, .events = POLLIN};
  for (*done = 0; *done < count;) {
    if (poll(&readable, 1, sessions[vi].timeout_ms) == 0) return TIMEOUT;
    if (recv(readable.fd, bytes + *done, 1, 0) != 1) return CONNECTION_LOST;
    if (bytes[(*done)++] == '\n') return 0;
  }
  return MORE_TO_READ;
}

int32_t viSetAttribute(uint32_t vi, uint32_t attribute, uintptr_t value) {
  if (!is_open(vi)) return BAD_SESSION;
  if (attribute == TIMEOUT_ATTRIBUTE) sessions[vi].timeout_ms = value;
  return 0;
}

int32_t viGpibControlREN(uint32_t vi, uint16_t mode) { return is_open(vi) ? 0 : BAD_SESSION; }

int32_t viStatusDesc(uint32_t vi, int32_t status, char text[256]) {
  snprintf(text, 256, "VISA status %08X", (uint32_t)status);
  return 0;
}

int32_t viFindRsrc(uint32_t manager, const char *pattern, uint32_t *list, uint32_t *count, char name[256]) {
  return NOT_FOUND;
}

int32_t viFindNext(uint32_t list, char name[256]) { return NOT_FOUND; }
