// What stands on the map above the buildings: the two marks and the districts.

import type { FeatureCollection } from 'geojson';
import { type GeoJSONSource, type Map as MapLibre, Marker } from 'maplibre-gl';
import type { DistrictOutlines } from '../../../src/commands/app/outlines.js';
import type { Position } from '../../../src/domain/geometry.js';

/** More names than these would hide the buildings. */
const MAX_NAMES = 40;

function addElement(map: MapLibre, at: Position, className: string, label: string): Marker {
  const element = document.createElement('div');
  element.className = className;
  element.setAttribute('role', 'img');
  element.setAttribute('aria-label', label);
  return new Marker({ element }).setLngLat([...at]).addTo(map);
}

/** Returns the function that removes the mark. */
export function addMark(map: MapLibre, at: Position, kind: 'epicentre' | 'chosen', label: string): () => void {
  const mark = addElement(map, at, `mark ${kind}`, label);
  return () => mark.remove();
}

function overlap(a: DOMRect, b: DOMRect): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** Names the districts in view, except where a name would cover another. */
function addNames(map: MapLibre, { features }: DistrictOutlines): Marker[] {
  const view = map.getBounds();
  const inView = features.map(({ properties }) => properties).filter(({ at }) => view.contains([...at]));
  if (inView.length > MAX_NAMES) return [];
  const taken: DOMRect[] = [];
  return inView.map(({ name, at }) => {
    const marker = addElement(map, at, 'district-name', name);
    const element = marker.getElement();
    element.textContent = name;
    const box = element.getBoundingClientRect();
    if (taken.some((other) => overlap(box, other))) marker.remove();
    else taken.push(box);
    return marker;
  });
}

/** Returns the function that removes the names. */
export function drawDistricts(map: MapLibre, districts: DistrictOutlines): () => void {
  map.getSource<GeoJSONSource>('districts')?.setData(districts as unknown as FeatureCollection);
  let names = addNames(map, districts);
  const removeNames = (): void => {
    for (const name of names) name.remove();
  };
  const listener = map.on('moveend', () => {
    removeNames();
    names = addNames(map, districts);
  });
  return () => {
    listener.unsubscribe();
    removeNames();
  };
}
