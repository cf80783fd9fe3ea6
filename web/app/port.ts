// Where the components send their requests: to the server, or to the engine inside the single page.

export interface Port {
  /** Without a server there is no survey form and no network, and runs keep no results to compare with. */
  readonly hasServer: boolean;
  fetch(path: string, init?: RequestInit): Promise<Response>;
}

export let port: Port = { hasServer: true, fetch: (path, init) => fetch(path, init) };

export function setPort(other: Port): void {
  port = other;
}
