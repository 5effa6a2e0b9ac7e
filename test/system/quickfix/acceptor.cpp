// Usage: acceptor BEGIN_STRING DICTIONARY
//
// QuickFIX's session, with dictionary validation on, behind a loopback socket of our own: its SocketAcceptor listens on
// every interface, and cannot be made to lose a message. It prints its port and then every message, and takes commands:
//
//   fill ORDER QUANTITY PRICE    amend QUANTITY    lose MSG_TYPE    offline    online    book
#include <arpa/inet.h>
#include <poll.h>
#include <quickfix/Parser.h>
#include <quickfix/Responder.h>
#include <quickfix/SessionFactory.h>
#include <unistd.h>

#include <sstream>

#include "broker.h"

class Wire : public FIX::Responder {
 public:
  int socket = -1;
  bool isOnline = true;
  std::string typeToLose;

  explicit Wire(FIX::Session& session) : session_(session) {}

  void accept(int listener) {
    const int accepted = ::accept(listener, nullptr, nullptr);
    if (!isOnline || socket >= 0) return void(close(accepted));
    socket = accepted;
    parser_ = FIX::Parser();
    session_.setResponder(this);
  }

  void read() {
    char bytes[4096];
    const ssize_t count = recv(socket, bytes, sizeof bytes, 0);
    if (count <= 0) return session_.disconnect();
    parser_.addToStream(bytes, count);
    for (std::string message; socket >= 0 && parser_.readFixMessage(message);) {
      const bool isLost = FIX::identifyType(message) == typeToLose;
      std::cout << (isLost ? "lost " : "in ") << message << std::endl;
      if (isLost) typeToLose.clear();
      else session_.next(message, FIX::UtcTimeStamp());
    }
  }

  bool send(const std::string& message) override {
    std::cout << "out " << message << std::endl;
    return ::send(socket, message.data(), message.size(), MSG_NOSIGNAL) > 0;
  }

  void disconnect() override {
    close(socket);
    socket = -1;
  }

 private:
  FIX::Session& session_;
  FIX::Parser parser_;
};

static int listenOnLoopback() {
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  const int listener = socket(AF_INET, SOCK_STREAM, 0);
  if (bind(listener, generic, size) || listen(listener, 8) || getsockname(listener, generic, &size)) {
    throw std::runtime_error("Cannot listen on loopback");
  }
  std::cout << "port " << ntohs(address.sin_port) << std::endl;
  return listener;
}

static void obey(const std::string& line, Broker& broker, Wire& wire, FIX::Session& session) {
  std::istringstream words(line);
  std::string command, first, second, third;
  words >> command >> first >> second >> third;
  if (command == "fill") broker.fill(std::stoi(first), std::stoi(second), third);
  else if (command == "amend") broker.amend(std::stoi(first));
  else if (command == "lose") wire.typeToLose = first;
  else if (command == "offline" || command == "online") wire.isOnline = command == "online";
  else if (command != "book") throw std::runtime_error("Unknown command: " + line);
  if (!wire.isOnline) session.disconnect();
  broker.printBook();
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const FIX::SessionID id(argv[1], "BROKER", "FIRM");
  FIX::Dictionary settings;
  settings.setString("ConnectionType", "acceptor");
  settings.setString("StartTime", "00:00:00");
  settings.setString("EndTime", "00:00:00");
  settings.setString("UseDataDictionary", "Y");
  settings.setString("DataDictionary", argv[2]);

  Broker broker(id);
  FIX::MemoryStoreFactory store;
  FIX::SessionFactory factory(broker, store, nullptr);
  FIX::Session& session = *factory.create(id, settings);
  Wire wire(session);
  const int listener = listenOnLoopback();

  // Unbuffered, so that poll sees every command that has not been read.
  setvbuf(stdin, nullptr, _IONBF, 0);
  for (std::string line;;) {
    pollfd ready[] = {{wire.socket, POLLIN, 0}, {listener, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
    poll(ready, 3, 100);
    if (ready[0].revents) wire.read();
    if (ready[1].revents) wire.accept(listener);
    if (ready[2].revents) {
      if (!std::getline(std::cin, line)) return 0;
      obey(line, broker, wire, session);
    }
    if (wire.socket >= 0) session.next();
  }
}
