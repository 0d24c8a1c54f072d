import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** An HTTP server on loopback that keeps what it receives, and answers as a test tells it to. */
export class Receiver {
  /** Each has `method`, `path`, `headers`, `raw` (its bytes) and, if it is JSON, `json`. */
  requests = [];
  #answers = new Map();
  #server;

  async start() {
    this.#server = createServer(async (request, response) => {
      const { method, url: path, headers } = request;
      const raw = await buffer(request).catch(() => undefined);
      // A sender that was killed or stopped halfway has sent nothing.
      if (!raw) return;
      const json =
        /[/+]json/.test(headers['content-type'] ?? '') && raw.length > 0
          ? JSON.parse(raw)
          : undefined;
      const received = { method, path, headers, raw, json };
      this.requests.push(received);
      const answer = this.#answers.get(new URL(path, this.url).pathname);
      if (answer) answer(response, received);
      else response.end('ok');
    });
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    /** As WAYPOST_OUTBOUND_ALLOW lists it. */
    this.host = `127.0.0.1:${this.#server.address().port}`;
    this.url = `http://${this.host}`;
    return this;
  }

  /** `answer(response, request)` replies to this path from now on. */
  on(path: string, answer) {
    this.#answers.set(path, answer);
  }

  at(path: string) {
    return this.requests.filter((request) => request.path === path);
  }

  stop() {
    this.#server.closeAllConnections();
    return new Promise((resolve) => this.#server.close(resolve));
  }
}
