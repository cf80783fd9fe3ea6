import type { JSX } from 'preact';
import type { MapView } from '../../../src/commands/app/map-view.js';
import type { Bounds, Position } from '../../../src/domain/geometry.js';
import { distanceFromCentreKm, isNear } from '../../../src/domain/view/frame.js';
import { t } from '../words.js';

interface Props {
  readonly view?: MapView;
  readonly town: Bounds | null;
  readonly epicentre?: Position;
  /** What the mark is called, if there is one. */
  readonly marked?: string;
  readonly isOfPlaces?: boolean;
  readonly hasDistricts: boolean;
}

function epicentreText(epicentre: Position, town: Bounds | null): string {
  if (!town || isNear(town, epicentre)) return t('app.map.epicentre');
  return t('app.map.far-epicentre', { distanceKm: Math.round(distanceFromCentreKm(town, epicentre)) });
}

function Key({ kind, label }: { kind: string; label: string }): JSX.Element {
  return (
    <span>
      <i class={`key ${kind}`} />
      {label}
    </span>
  );
}

export function Legend({ view, town, epicentre, marked, isOfPlaces, hasDistricts }: Props): JSX.Element {
  return (
    <p class="legend">
      <b>{view?.title}</b>
      {view?.legend.map(([label, colour]) => (
        <span key={label}>
          <i style={{ background: colour }} />
          {label}
        </span>
      ))}
      {epicentre && <Key kind="epicentre" label={epicentreText(epicentre, town)} />}
      {marked && <Key kind="chosen" label={marked} />}
      {hasDistricts && <Key kind="border" label={t('app.map.border')} />}
      {view?.isGrouped && <span>{isOfPlaces ? t('page.places-grouped') : t('app.map.grouped')}</span>}
    </p>
  );
}
