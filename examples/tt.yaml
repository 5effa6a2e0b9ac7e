# Trading Technologies, FIX order routing. UNCERTIFIED: written from TT's public pages, and never run against TT.
# docs/fix.md lists what those pages confirm, and what you must ask TT. Copy `venue` into your own config.
venue:
  kind: fix
  host: fix.tt.example # TT gives the address
  port: 11503
  tls: true
  senderCompId: FIRM_OR # the session's Remote Comp Id in Setup
  targetCompId: TT
  passwordEnv: TT_PASSWORD
  passwordTag: 96
  heartbeatSeconds: 30
  reset: { day: saturday, time: '22:00', timeZone: UTC }
  clOrdIdPrefix: T # TT takes 20 characters, which leaves about 13 digits for an order id
  accounts: { ACME: acme01 }
  products:
    EMD:
      priceScale: 100 # one over the DisplayFactor in TT's security definition
      future: ['55=EMD', '167=FUT', '200={yyyy}{mm}']
      spread: ['55=EMD', '167=MLEG', '454=1', '455={symbol}', '456=98']
    EMD_OPTIONS:
      priceScale: 100
      option: ['55=EMD', '167=OPT', '200={yyyy}{mm}', '201={putOrCall}', '202={scaledStrike}']
  tags:
    request: ['207=CME']
    accounts:
      ACME: ['582=4'] # the CTI code
    logins:
      router: ['116=algo1', '50=ALGO1', '142=US,IL', '1028=N', '1031=Y']
    omit:
      cancel: [38, 54, 582]
  dropCopy:
    host: fix.tt.example
    port: 11501
    tls: true
    senderCompId: FIRM_DC
    targetCompId: TT
    passwordEnv: TT_DROP_COPY_PASSWORD
    passwordTag: 96
    reset: { day: saturday, time: '22:00', timeZone: UTC }

logins:
  router:
    { role: router, accounts: [ACME], tokenSha256: '0000000000000000000000000000000000000000000000000000000000000000' }
accounts:
  ACME: { limits: { EMD: {}, EMD_OPTIONS: {} } }
