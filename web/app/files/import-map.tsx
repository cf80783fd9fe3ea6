import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { MapView } from '../../../src/commands/app/map-view.js';
import type { ImportOutcome } from '../../../src/node/commands/import.js';
import { StockMap } from '../stock-map.js';
import { t } from '../words.js';

export type PreviewMap = NonNullable<ImportOutcome['map']>;

/** The later kinds are drawn on top. */
const COLOURS = { stored: '#b8c0c8', file: '#0072b2', strays: '#d55e00' } as const;

function viewOf(map: PreviewMap): MapView {
  const kinds = (['stored', 'file', 'strays'] as const).filter((kind) => map[kind].length > 0);
  const features = kinds.flatMap((kind) =>
    map[kind].map((at) => ({
      type: 'Feature' as const,
      geometry: { type: 'Point', coordinates: at },
      properties: { colour: COLOURS[kind], at },
    })),
  );
  const legend = kinds.map((kind): [string, string] => [t(`app.import.map.${kind}`), COLOURS[kind]]);
  return { type: 'FeatureCollection', title: '', legend, features, isGrouped: false };
}

export function ImportMap({ map, sentences }: { map?: PreviewMap; sentences: readonly string[] }): JSX.Element {
  const view = useMemo(() => map && viewOf(map), [map]);
  return (
    <section class="import-map">
      <h3>{t('app.import.where')}</h3>
      <p>{sentences.join(' ')}</p>
      {map?.bounds && <StockMap view={view} bounds={map.bounds} />}
    </section>
  );
}
