// A broker's order book on QuickFIX. It accepts every order, and trades only when it is told to.
#pragma once

#include <quickfix/Application.h>
#include <quickfix/Session.h>

#include <iostream>
#include <map>
#include <string>

class Broker : public FIX::NullApplication {
 public:
  explicit Broker(const FIX::SessionID& session) : session_(session), is42_(session.getBeginString() == "FIX.4.2") {}

  // Orders are numbered from 1 as they arrive. A spread is reported whole, and then once for each leg.
  void fill(int number, int quantity, const std::string& price) {
    Order& order = orders_.at(number);
    order.filled += quantity;
    order.value += quantity * std::stod(price);
    order.status = order.filled < order.quantity ? '1' : '2';
    const size_t dash = order.symbol.find('-');
    const int bought = order.side == "1" ? quantity : -quantity;
    if (dash == std::string::npos) return trade(order, order.symbol, bought, price, "1");
    trade(order, order.symbol, bought, price, "3");
    trade(order, order.symbol.substr(0, dash), -bought, "3300", "2");
    trade(order, order.symbol.substr(dash + 1), bought, "3300", "2");
  }

  // Busts the latest outright trade, or with a quantity corrects it.
  void amend(int quantity) {
    Order& order = orders_.at(last_.number);
    const int sign = order.side == "1" ? 1 : -1;
    positions_[order.symbol] += sign * (quantity - last_.quantity);
    order.filled += quantity - last_.quantity;
    order.value += (quantity - last_.quantity) * std::stod(last_.price);
    FIX::Message message = report(order, is42_ ? '1' : quantity == 0 ? 'H' : 'G', quantity == 0 ? "1" : "2");
    message.setField(FIX::ExecRefID(last_.execId));
    message.setField(FIX::FIELD::LastQty, std::to_string(quantity == 0 ? last_.quantity : quantity));
    message.setField(FIX::FIELD::LastPx, last_.price);
    last_ = {last_.number, quantity, last_.price, message.getField(FIX::FIELD::ExecID)};
    send(message);
  }

  void printBook() const {
    std::cout << "book {\"orders\":" << orders_.size() << ",\"positions\":{";
    const char* separator = "";
    for (const auto& position : positions_) {
      std::cout << separator << '"' << position.first << "\":" << position.second;
      separator = ",";
    }
    std::cout << "}}" << std::endl;
  }

  void fromApp(const FIX::Message& request, const FIX::SessionID&) throw(
      FIX::FieldNotFound, FIX::IncorrectDataFormat, FIX::IncorrectTagValue, FIX::UnsupportedMessageType) override {
    const std::string type = request.getHeader().getField(FIX::FIELD::MsgType);
    if (type == "D") accept(request);
    else if (type == "F" || type == "G") change(request, type == "F");
    else if (type == "H") status(request);
    else throw FIX::UnsupportedMessageType();
  }

 private:
  struct Order {
    int number = 0;
    std::string clOrdId, symbol, side, price;
    int quantity = 0, filled = 0;
    double value = 0;
    char status = '8';

    bool isWorking() const { return status == '0' || status == '1'; }
  };

  struct Trade {
    int number, quantity;
    std::string price, execId;
  };

  void accept(const FIX::Message& request) {
    Order order = named(request);
    order.number = orders_.size() + 1;
    order.status = '0';
    takeTerms(order, request);
    orders_[order.number] = order;
    send(report(order, '0'));
  }

  void change(const FIX::Message& request, bool isCancel) {
    const FIX::OrigClOrdID original(request.getField(FIX::FIELD::OrigClOrdID));
    Order* order = find(original);
    if (order == nullptr || !order->isWorking()) return refuse(request, order, isCancel);
    order->clOrdId = request.getField(FIX::FIELD::ClOrdID);
    if (isCancel) order->status = '4';
    else takeTerms(*order, request);
    FIX::Message message = report(*order, isCancel ? '4' : '5');
    message.setField(original);
    send(message);
  }

  void refuse(const FIX::Message& request, const Order* order, bool isCancel) {
    FIX::Message message;
    message.getHeader().setField(FIX::MsgType("9"));
    message.setField(FIX::OrderID(order ? std::to_string(order->number) : "NONE"));
    for (int tag : {FIX::FIELD::ClOrdID, FIX::FIELD::OrigClOrdID}) message.setField(tag, request.getField(tag));
    message.setField(FIX::OrdStatus(order ? order->status : '8'));
    message.setField(FIX::CxlRejResponseTo(isCancel ? '1' : '2'));
    message.setField(FIX::CxlRejReason(order ? 0 : 1));
    send(message);
  }

  void status(const FIX::Message& request) {
    const Order* known = find(request.getField(FIX::FIELD::ClOrdID));
    const Order order = known ? *known : named(request);
    FIX::Message message = report(order, is42_ ? order.status : 'I', "3");
    if (!known) message.setField(FIX::OrdRejReason(5));
    send(message);
  }

  void trade(const Order& order, const std::string& symbol, int bought, const std::string& price, const char* kind) {
    FIX::Message message = report(order, is42_ ? order.status : 'F');
    message.setField(FIX::Symbol(symbol));
    message.setField(FIX::Side(bought > 0 ? '1' : '2'));
    message.setField(FIX::LastQty(std::abs(bought)));
    message.setField(FIX::FIELD::LastPx, price);
    message.setField(FIX::FIELD::MultiLegReportingType, kind);
    if (kind[0] != '3') positions_[symbol] += bought;
    if (kind[0] == '1') last_ = {order.number, std::abs(bought), price, message.getField(FIX::FIELD::ExecID)};
    send(message);
  }

  FIX::Message report(const Order& order, char execType, const char* transactionType = "0") {
    FIX::Message message;
    message.getHeader().setField(FIX::MsgType("8"));
    message.setField(FIX::OrderID(order.number ? std::to_string(order.number) : "NONE"));
    message.setField(FIX::ClOrdID(order.clOrdId));
    message.setField(FIX::ExecID("E" + std::to_string(++reports_)));
    if (is42_) message.setField(FIX::FIELD::ExecTransType, transactionType);
    message.setField(FIX::ExecType(execType));
    message.setField(FIX::OrdStatus(order.status));
    message.setField(FIX::Symbol(order.symbol));
    message.setField(FIX::FIELD::Side, order.side);
    message.setField(FIX::OrderQty(order.quantity));
    if (order.number) message.setField(FIX::FIELD::Price, order.price);
    message.setField(FIX::LeavesQty(order.isWorking() ? order.quantity - order.filled : 0));
    message.setField(FIX::CumQty(order.filled));
    message.setField(FIX::AvgPx(order.filled ? order.value / order.filled : 0));
    return message;
  }

  // Like the strictest brokers, it knows an order only by its latest ClOrdID.
  Order* find(const std::string& clOrdId) {
    for (auto& entry : orders_) {
      if (entry.second.clOrdId == clOrdId) return &entry.second;
    }
    return nullptr;
  }

  static Order named(const FIX::Message& request) {
    Order order;
    order.clOrdId = request.getField(FIX::FIELD::ClOrdID);
    order.symbol = request.getField(FIX::FIELD::Symbol);
    order.side = request.getField(FIX::FIELD::Side);
    return order;
  }

  static void takeTerms(Order& order, const FIX::Message& request) {
    order.quantity = std::stoi(request.getField(FIX::FIELD::OrderQty));
    order.price = request.getField(FIX::FIELD::Price);
  }

  void send(FIX::Message message) { FIX::Session::sendToTarget(message, session_); }

  const FIX::SessionID session_;
  const bool is42_;
  std::map<int, Order> orders_;
  std::map<std::string, int> positions_;
  Trade last_{};
  int reports_ = 0;
};
