// The build packs each large part of the page with gzip, as base64 in an element of its own.

export async function unpack(id: string, type = ''): Promise<Blob> {
  const packed = await fetch(`data:;base64,${document.getElementById(id)?.textContent}`);
  const stream = packed.body?.pipeThrough(new DecompressionStream('gzip'));
  return new Response(stream, { headers: { 'Content-Type': type } }).blob();
}

export const scriptUrl = async (id: string): Promise<string> =>
  URL.createObjectURL(await unpack(id, 'text/javascript'));
