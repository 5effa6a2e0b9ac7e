export const STARTER_LOGINS = ['router', 'manual', 'feed', 'operator', 'viewer'] as const;

export function starterConfig(hashes: Record<string, string>): string {
  return `# After a change, run: tickgate check-config
# Paths are relative to this file. Every key is described in docs/configuration.md.

# Any address that is not loopback also needs tls: { cert: ..., key: ... }.
listen:
  orders: "127.0.0.1:9400" # routers and the market feed
  admin: "127.0.0.1:9401" # the console, the admin API and /metrics

# The journal: positions, working orders and kill switches are recovered from it.
dataDir: data
durability: write # survives a killed process; fsync also survives a loss of power

# Each trading day needs its own rows, and a month without one takes no orders. With Databento, remove this.
# Load new rows with: tickgate reload --only references
references: references.csv
# positions: positions.csv # start-of-day positions: account,symbol,quantity

feed:
  # 0 lets you try the gateway with no feed. In production remove it, so that orders stop when the feed does.
  staleAfterMs: 0
  # databento: { keyEnv: DATABENTO_API_KEY } # quotes, halts and each day's limits; see docs/market-data.md

# What Globex would refuse is rejected here first.
globexChecks: { stops: true, bticHours: true, noCancel: true }

# The simulator sends nothing to an exchange. The other kinds are websocket and fix. For a broker (docs/fix.md):
# { kind: fix, host: fix.broker.example, port: 9878, senderCompId: FIRM, targetCompId: BROKER, heartbeatSeconds: 30 }
venue:
  kind: simulator

# Only hashes are kept here. The tokens are in tokens/, and \`tickgate token\` makes more.
logins:
  router: # your order router; its orders, other than GTC, are canceled when it disconnects
    role: router
    tokenSha256: "${hashes.router}"
    accounts: [ACME]
    throttle: { ordersPerSecond: 1000 }
  manual: # for \`tickgate order\`, which would otherwise take over the router's connection
    role: router
    tokenSha256: "${hashes.manual}"
    accounts: [ACME]
    cancelOnDisconnect: false
    throttle: { ordersPerSecond: 10 }
  feed: # sends quotes, trades and halts
    role: feed
    tokenSha256: "${hashes.feed}"
  operator: # may halt, kill and change limits
    role: operator
    tokenSha256: "${hashes.operator}"
  viewer: # may only look
    role: viewer
    tokenSha256: "${hashes.viewer}"

# A product that is not listed under an account is not permitted. A limit that is left out is off.
accounts:
  ACME:
    dailyLossLimit: 250000 # dollars; passing it trips the kill switch
    # creditLimit: 2000000 # dollars of margin; each product then needs a margin, as below
    # repeatGuard: { maxIdentical: 20, withinMs: 1000 }
    limits:
      EMD: # also covers its spreads and BTIC
        maxOrderQuantity: 100
        maxOrderNotional: 40000000 # dollars
        maxPosition: 500 # counting working orders
        maxOpenOrders: 1000
        priceCollar: "4.00" # index points through the market; with no feed, through the settlement

# These stand in for CME's price bands, in points, and its largest orders. Its definitions replace them: they come with
# the Databento feed, or in a file.
# definitions: secdef.dat.gz
products:
  EMD:
    priceBand: "6.00"
    maxOrderQuantity: 3000
    # margin: 20000 # dollars a contract, from your clearing firm
${['MMC', 'SMC', 'MSC'].map((code) => `  ${code}: { priceBand: "6.00", maxOrderQuantity: 3000 }`).join('\n')}
`;
}
