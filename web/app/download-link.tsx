import type { ComponentChildren, JSX } from 'preact';
import { saveFile } from '../report/saving/files.js';
import { Refused, useAction } from './api.js';
import { port } from './port.js';
import { Problems } from './widgets.js';

/** A plain link would save the server's refusal as if it were the file. */
async function download(href: string): Promise<void> {
  const response = await port.fetch(href);
  if (!response.ok) throw new Refused(response.status, (await response.json()).problems);
  const [, encodedName = ''] = response.headers.get('Content-Disposition')?.split("UTF-8''") ?? [];
  saveFile(await response.blob(), decodeURIComponent(encodedName));
}

interface Props {
  readonly href: string;
  readonly class?: string;
  readonly children: ComponentChildren;
}

/** A link to a file of the server. If the server refuses, the reason stands after the link. */
export function DownloadLink({ href, class: className, children }: Props): JSX.Element {
  const { busy, problems, act } = useAction();
  function onClick(event: MouseEvent): void {
    event.preventDefault();
    if (!busy) act(() => download(href));
  }
  return (
    <>
      <a href={href} class={className} download aria-busy={busy} onClick={onClick}>
        {children}
      </a>
      <Problems problems={problems} />
    </>
  );
}
