const SENSITIVE =
  /^(?:\.env(?!\.(?:example|sample|template)$)(?:\..+)?|\.envrc|\.git-credentials|\.pgpass|\.npmrc|\.netrc|\.pypirc|\.htpasswd|id_(?:rsa|dsa|ecdsa|ed25519)|(?:credentials|secrets?)(?:\.(?:json|ya?ml|toml))?|.+\.(?:(?<!(?:example|sample|template)\.)env|pem|key|p12|pfx|keystore|tfstate))$/i

/** Whether files of this name usually hold passwords or keys. */
export function mayHoldSecrets(name: string): boolean {
  return SENSITIVE.test(name)
}
