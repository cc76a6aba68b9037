/* A VISA library for tests. It reaches an instrument on 127.0.0.1, at the port that is the address's last number. */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MANAGER 0x80000001u
#define NOT_FOUND (int32_t)0xBFFF0011
#define TIMED_OUT (int32_t)0xBFFF0015
#define LOST (int32_t)0xBFFF00A6
#define TERMINATOR 0x3FFF0005
#define BUFFER_FULL 0x3FFF0006

static struct { int serial, timeout; } sessions[4096];

int32_t viOpenDefaultRM(uint32_t *manager) { *manager = MANAGER; return 0; }

int32_t viOpen(uint32_t manager, const char *name, uint32_t mode, uint32_t timeout, uint32_t *session) {
  const char *digits = strstr(name, "::INSTR");
  while (digits[-1] >= '0' && digits[-1] <= '9') digits--;
  struct sockaddr_in to = {AF_INET, htons(atoi(digits)), {htonl(INADDR_LOOPBACK)}};
  int fd = socket(AF_INET, SOCK_STREAM, 0), on = 1;
  if (manager != MANAGER || connect(fd, (struct sockaddr *)&to, sizeof to)) return close(fd), NOT_FOUND;
  setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  sessions[fd].serial = name[0] == 'A';
  sessions[fd].timeout = 0;
  *session = fd;
  return 0;
}

int32_t viSetAttribute(uint32_t session, uint32_t attribute, uintptr_t value) {
  if (attribute == 0x3FFF001A) sessions[session].timeout = value;
  return 0;
}

int32_t viWrite(uint32_t session, const void *bytes, uint32_t count, uint32_t *written) {
  *written = send(session, bytes, count, MSG_NOSIGNAL);
  return *written == count ? 0 : LOST;
}

/* A serial read ends at any line feed. On a bus, a line feed with nothing behind it stands for END. */
int32_t viRead(uint32_t session, char *bytes, uint32_t count, uint32_t *got) {
  struct pollfd input = {session, POLLIN};
  for (*got = 0; *got < count;) {
    if (!poll(&input, 1, sessions[session].timeout)) return TIMED_OUT;
    if (recv(session, bytes + *got, 1, 0) != 1) return LOST;
    if (bytes[(*got)++] != '\n') continue;
    if (sessions[session].serial) return TERMINATOR;
    if (!poll(&input, 1, 0)) return 0;
  }
  return BUFFER_FULL;
}

int32_t viClear(uint32_t session) { return 0; }
int32_t viTerminate(uint32_t session, uint16_t degree, uint32_t job) { return shutdown(session, SHUT_RDWR); }
int32_t viClose(uint32_t session) { return session == MANAGER ? 0 : close(session); }
