// The MapLibre map behind `StockMap`.

import type { FeatureCollection } from 'geojson';
import {
  type GeoJSONSource,
  type MapGeoJSONFeature,
  Map as MapLibre,
  type MapOptions,
  NavigationControl,
  type Point,
  ScaleControl,
  type StyleSpecification,
} from 'maplibre-gl';
import type { MapView } from '../../../src/commands/app/map-view.js';
import type { Bounds } from '../../../src/domain/geometry.js';
import { isNear } from '../../../src/domain/view/frame.js';
import { t } from '../words.js';

const NOTHING: FeatureCollection = { type: 'FeatureCollection', features: [] };
/** Below this zoom a footprint is too small to see, and stands as a dot. */
const OUTLINES_FROM = 13.5;
const CLICK_REACH_PX = 4;
/** The margins keep the outermost buildings clear of the map's buttons. */
const FITTING = { padding: { top: 52, bottom: 52, left: 48, right: 48 }, maxZoom: 17 };
/** From afar a dark outline would be all that is seen of a house, and would hide its colour. */
const OUTLINE_COLOUR = ['interpolate', ['linear'], ['zoom'], 14, 'rgba(57, 67, 77, 0.25)', 17, 'rgba(57, 67, 77, 1)'];
const DOT = {
  'circle-color': ['get', 'colour'],
  'circle-radius': ['interpolate', ['linear'], ['zoom'], 13, 3, 17, 7],
  'circle-stroke-color': '#55606b',
  'circle-stroke-width': 0.7,
};
const STYLE = {
  version: 8,
  sources: {
    buildings: { type: 'geojson', data: NOTHING, tolerance: 0.1 },
    centres: { type: 'geojson', data: NOTHING },
    districts: { type: 'geojson', data: NOTHING },
  },
  layers: [
    { id: 'background', type: 'background', paint: { 'background-color': '#e9edf0' } },
    {
      id: 'areas',
      type: 'fill',
      source: 'buildings',
      minzoom: OUTLINES_FROM,
      filter: ['!=', ['geometry-type'], 'Point'],
      paint: { 'fill-color': ['get', 'colour'], 'fill-outline-color': OUTLINE_COLOUR },
    },
    {
      id: 'points',
      type: 'circle',
      source: 'buildings',
      minzoom: OUTLINES_FROM,
      filter: ['==', ['geometry-type'], 'Point'],
      paint: DOT,
    },
    { id: 'far', type: 'circle', source: 'centres', maxzoom: OUTLINES_FROM, paint: DOT },
    {
      id: 'borders',
      type: 'line',
      source: 'districts',
      paint: { 'line-color': '#39434d', 'line-width': 1.2, 'line-dasharray': [3, 2] },
    },
  ],
} as StyleSpecification;

/** Where the last map was left, so that the next page opens there. */
let lastView: { center: [number, number]; zoom: number } | undefined;

/** An empty stock has no frame, and opens on southern Europe. */
function firstView(frame: Bounds | null, keepsView: boolean): Pick<MapOptions, 'bounds' | 'center' | 'zoom'> {
  if (!frame) return { center: [16, 44], zoom: 3 };
  return keepsView && lastView && isNear(frame, lastView.center) ? lastView : { bounds: [...frame] };
}

/** It throws where the browser has no WebGL. */
export function createMap(container: HTMLElement, frame: Bounds | null, keepsView: boolean): MapLibre {
  const map = new MapLibre({
    container,
    style: structuredClone(STYLE),
    ...firstView(frame, keepsView),
    fitBoundsOptions: FITTING,
    dragRotate: false,
    attributionControl: { compact: false },
    fadeDuration: 0,
    locale: {
      'AttributionControl.ToggleAttribution': t('app.map.credits'),
      'Map.Title': t('map.name'),
      'NavigationControl.ZoomIn': t('map.zoom-in'),
      'NavigationControl.ZoomOut': t('map.zoom-out'),
    },
  });
  map.addControl(new NavigationControl({ showCompass: false })).addControl(new ScaleControl());
  map.on('moveend', () => {
    lastView = { center: map.getCenter().toArray(), zoom: map.getZoom() };
  });
  return map;
}

export function showFrame(map: MapLibre, frame: Bounds): void {
  map.fitBounds([...frame], { ...FITTING, animate: false });
}

/** A little more than is in view, so that a building at the edge is drawn. */
export function boxOf(map: MapLibre): string {
  const [[west, south], [east, north]] = map.getBounds().toArray();
  const margin = 0.1 * (east - west);
  return [west - margin, south - margin, east + margin, north + margin].map((degrees) => degrees.toFixed(5)).join();
}

/** The building under a click, or else one within a few pixels of it. */
export function featureAt(map: MapLibre, point: Point): MapGeoJSONFeature | undefined {
  const layers = ['points', 'areas', 'far'];
  const [under] = map.queryRenderedFeatures(point, { layers });
  if (under) return under;
  const { x, y } = point;
  const topLeft: [number, number] = [x - CLICK_REACH_PX, y - CLICK_REACH_PX];
  const bottomRight: [number, number] = [x + CLICK_REACH_PX, y + CLICK_REACH_PX];
  return map.queryRenderedFeatures([topLeft, bottomRight], { layers })[0];
}

/** The container's `data-state` tells when the drawing is complete. */
export function drawBuildings(map: MapLibre, { features }: MapView): void {
  const centres = features.map((feature) => ({
    ...feature,
    geometry: { type: 'Point', coordinates: feature.properties.at },
  }));
  const setFeatures = (source: string, own: readonly object[]): void => {
    map.getSource<GeoJSONSource>(source)?.setData({ type: 'FeatureCollection', features: own } as FeatureCollection);
  };
  const container = map.getContainer();
  container.setAttribute('data-state', 'drawing');
  setFeatures('buildings', features);
  setFeatures('centres', centres);
  map.once('idle', () => container.setAttribute('data-state', 'drawn'));
}
