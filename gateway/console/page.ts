/** The whole console as one page, with the policy that keeps it from loading anything else. */
export function consolePage(): { html: string; contentSecurityPolicy: string } {
  return { html: '<!doctype html><title>tickgate</title>', contentSecurityPolicy: "default-src 'none'" };
}
