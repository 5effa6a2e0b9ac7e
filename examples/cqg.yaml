# CQG FIX Connect. UNCERTIFIED: written from CQG's public pages, and never run against CQG.
# docs/fix.md lists what those pages confirm, and what you must ask CQG. Copy `venue` into your own config.
venue:
  kind: fix
  version: '4.2'
  host: fix.cqg.example # CQG gives the address
  port: 6912
  tls: true
  senderCompId: trader1
  targetCompId: CQG_Gateway
  passwordEnv: CQG_PASSWORD
  heartbeatSeconds: 30 # CQG refuses less than 10
  resetOnLogon: true # remove this once CQG keeps the session's numbers: only then can it resend a missed fill
  accounts: { ACME: '16001234' } # CQG's own id for the account
  products:
    EMD:
      future: ['55=F.US.EMD{month}{yy}']
      # CQG's reverse calendar, which like CME's spread buys the far month.
      spread: ['55=F.US.EMDW{quarters}{month}{yy}']
    EMD_OPTIONS:
      option: ['55={right}.US.EMD{month}{yy}{strike}']
  tags:
    header: ['50=FIRM']
    logins:
      router: ['1028=N'] # without it CQG takes a cancel to be manual
    omit:
      cancel: [38]
      status: [54, 55]

logins:
  router:
    { role: router, accounts: [ACME], tokenSha256: '0000000000000000000000000000000000000000000000000000000000000000' }
accounts:
  ACME: { limits: { EMD: {}, EMD_OPTIONS: {} } }
