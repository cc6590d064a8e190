import { redirect } from '../../http/index.js';
import type { Visit } from '../context.js';
import { LIMITS } from '../form/read-form.js';
import { show } from '../pages/frame.js';
import { isUnprintable } from '../pages/problem.js';
import { homePath } from '../paths.js';

function withNext(loginUrl: string, next: string): string {
  const [address = '', hash] = loginUrl.split('#');
  const query = new URLSearchParams({ next });
  return `${address}${address.includes('?') ? '&' : '?'}${query}${hash ? `#${hash}` : ''}`;
}

/** A form's fields exactly as they were sent; none if it is too large, or the framework has read it. */
async function sentFields(request: Request): Promise<{ name: string; value: string }[]> {
  const isForm = /^application\/x-www-form-urlencoded/i.test(
    request.headers.get('content-type') ?? '',
  );
  if (!isForm) return [];
  const decoder = new TextDecoder();
  let text = '';
  try {
    for await (const chunk of request.body ?? []) {
      text += decoder.decode(chunk, { stream: true });
      if (text.length > LIMITS.bytes) return [];
    }
  } catch {
    return [];
  }
  if (text.split('&', LIMITS.fields + 1).length > LIMITS.fields) return [];
  return [...new URLSearchParams(text)].map(([name, value]) => ({ name, value }));
}

/**
 * Sends a visitor to log in. One who posts a form has lost their session while typing, and is given
 * what they sent to send again. That goes by the path's shape, so it does not tell which tables exist.
 */
export async function answerVisitor(visit: Visit, loginUrl: string): Promise<Response> {
  const { request, url, site } = visit;
  if (request.method !== 'POST' || !/\/(?:new|edit)\/?$/.test(url.pathname))
    return redirect(request, withNext(loginUrl, url.pathname + url.search));
  // A script wants one part of the form. It would follow a redirect, and leave the input behind.
  if (request.headers.has('x-fragment')) return new Response(null, { status: 401 });
  const sent = await sentFields(request);
  const isSecret = ({ name, value }: (typeof sent)[number]) => value && isUnprintable(site, name);
  const data = {
    fields: sent.filter((field) => !isSecret(field)),
    passwords: sent.filter(isSecret).map(({ name }) => name),
    login: withNext(loginUrl, homePath(site)),
  };
  return show(visit, { template: 'resources/resend', title: site.say('Log in'), data }, 401);
}
