/* Runs only in a namespace that has nothing but loopback, with the files and the resolver of ../compare.ts. */
#include "loopback.h"

#include <netdb.h>

static void look_up(const char *name, const char *service, int family, int flags) {
  struct addrinfo *list, hints = {flags, family, SOCK_STREAM};
  int error = getaddrinfo(name, service, &hints, &list);
  printf("%s %s:", name ?: "-", service ?: "-");
  if (error) printf(" %s", gai_strerror(error));
  for (struct addrinfo *one = error ? 0 : list; one; one = one->ai_next) {
    char port[9];
    getnameinfo(one->ai_addr, one->ai_addrlen, text, sizeof text, port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    printf(" %s %s %s", text, port, flags & AI_CANONNAME ? one->ai_canonname : "");
  }
  puts("");
  if (!error) freeaddrinfo(list);
}

static void name_of(const char *address) {
  struct sockaddr_in given = {AF_INET, htons(7777), {inet_addr(address)}};
  char service[32];
  int error = getnameinfo((void *)&given, sizeof given, text, sizeof text, service, sizeof service, 0);
  printf("%s: %d %s %s\n", address, error, text, service);
}

static void multicast(void) {
  Address group = {.ipv4 = {AF_INET, htons(7777), {inet_addr("239.1.2.3")}}, sizeof group.ipv4};
  struct ip_mreq request = {group.ipv4.sin_addr, {htonl(INADDR_LOOPBACK)}};
  int member = socket(AF_INET, SOCK_DGRAM, 0), sender = bound(AF_INET, SOCK_DGRAM, &(Address){0});
  SHOW(bind(member, TO(group)) ?: setsockopt(member, IPPROTO_IP, IP_ADD_MEMBERSHIP, &request, sizeof request));
  SHOW(sendto(sender, "all", 3, 0, TO(group)) + await(member, POLLIN));
  for (int twice = 2; twice--;) SHOW(setsockopt(member, IPPROTO_IP, IP_DROP_MEMBERSHIP, &request, sizeof request));
}

int main(void) {
  look_up("127.0.0.9", "80", AF_UNSPEC, 0);
  look_up("::1", "game", AF_UNSPEC, AI_NUMERICHOST);
  look_up(0, "80", AF_INET, AI_PASSIVE);
  look_up("alias", "game", AF_INET, AI_CANONNAME);
  look_up("alias", 0, AF_INET, AI_NUMERICHOST);
  look_up("alias", "no-such-service", AF_INET, 0);
  look_up("known.test", 0, AF_UNSPEC, 0);
  look_up("known", 0, AF_INET, AI_CANONNAME);
  look_up("unknown.test", 0, AF_UNSPEC, 0);
  name_of("127.0.0.5");
  SHOW_TEXT(inet_ntoa(*(struct in_addr *)gethostbyname("known.test")->h_addr));
  SHOW(gethostbyname("unknown.test") ? 0 : h_errno);
  SHOW(ntohs(getservbyname("game", "tcp")->s_port));
  multicast();
}
