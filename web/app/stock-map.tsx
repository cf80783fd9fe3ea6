import type { Map as MapLibre, MapMouseEvent } from 'maplibre-gl';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { MapView } from '../../src/commands/app/map-view.js';
import type { DistrictOutlines } from '../../src/commands/app/outlines.js';
import { type Bounds, distanceKm, type Position } from '../../src/domain/geometry.js';
import { frameWith } from '../../src/domain/view/frame.js';
import { mapFigure } from '../report/saving/figures.js';
import { showStreets } from '../report/streets.js';
import { useApi } from './api.js';
import { Checkbox } from './inputs.js';
import { boxOf, createMap, drawBuildings, featureAt, showFrame } from './map/canvas.js';
import { Legend } from './map/legend.js';
import { addMark, drawDistricts } from './map/marks.js';
import { port } from './port.js';
import { SaveButtons } from './runs/save-buttons.js';
import { t } from './words.js';

export interface Picked {
  readonly key: string;
  readonly revision: string;
}

interface Props {
  /** The filter and the colouring of the buildings to fetch, as a query. */
  readonly query?: string;
  /** What to draw in place of fetched buildings. */
  readonly view?: MapView;
  /** What to draw in place of the town's districts. Null draws none. */
  readonly districts?: DistrictOutlines | null;
  /** The whole town. The map frames it, with the epicentre if that is near. */
  readonly bounds: Bounds | null;
  /** A part to frame in place of the whole town. */
  readonly focus?: Bounds | null;
  /** Whether it opens where the last map was left, and stays there while the town grows. */
  readonly keepsView?: boolean;
  readonly version?: number;
  readonly isSaveable?: boolean;
  /** Whether it shows the places of a census, and no town. */
  readonly isOfPlaces?: boolean;
  /** The chosen building. */
  readonly marker?: Position;
  readonly epicentre?: Position;
  /** With the building that was clicked, if there was one. */
  onPick?(at: Position, building?: Picked): void;
}

/** A form rounds the position of a click. */
const SAME_PLACE_KM = 0.1;

function handleClick({ target: map, point, lngLat }: MapMouseEvent, { onPick, view }: Props): void {
  const properties = featureAt(map, point)?.properties;
  const isGroup = properties && !properties.key && (view?.isGrouped ?? true);
  const building = properties?.key ? (properties as Picked) : undefined;
  if (isGroup) map.easeTo({ center: lngLat, zoom: map.getZoom() + 2 });
  else onPick?.([Number(lngLat.lng.toFixed(6)), Number(lngLat.lat.toFixed(6))], building);
}

export function StockMap(props: Props): JSX.Element {
  const { query, bounds, focus, keepsView = false, version, marker, epicentre } = props;
  const container = useRef<HTMLDivElement>(null);
  const whole = useRef<HTMLDivElement>(null);
  // The map outlives a rendering, and must call the handler of the latest one.
  const latest = useRef(props);
  latest.current = props;
  const lastClick = useRef<Position | undefined>(undefined);
  // It is null where the browser cannot draw one.
  const [map, setMap] = useState<MapLibre | null>();
  const [box, setBox] = useState<string>();
  const [streets, setStreets] = useState(false);
  const fetched = useApi<MapView>(query && box && `/map?bbox=${box}&${query}`, version);
  const townDistricts = useApi<DistrictOutlines>(props.districts === undefined ? '/districts' : undefined, version);
  const view = props.view ?? fetched.data;
  const districts = props.districts ?? townDistricts.data;
  const frame = focus ?? (bounds && frameWith(bounds, epicentre));
  const marked = props.isOfPlaces ? t('page.chosen-place') : t('app.map.chosen');
  const framed = useRef(String(frame));

  useEffect(() => {
    let made: MapLibre;
    try {
      made = createMap(container.current as HTMLElement, frame, keepsView);
    } catch {
      setMap(null);
      return undefined;
    }
    made.on('load', () => {
      setMap(made);
      setBox(boxOf(made));
    });
    made.on('moveend', () => setBox(boxOf(made)));
    made.on('click', (event) => {
      lastClick.current = event.lngLat.toArray();
      handleClick(event, latest.current);
    });
    return () => made.remove();
  }, []);

  useEffect(() => {
    if (!map || !frame || framed.current === String(frame)) return;
    const hadFrame = framed.current !== String(null);
    framed.current = String(frame);
    // The map does not move away under a click that has placed the epicentre.
    const isClicked = epicentre && lastClick.current && distanceKm(...epicentre, ...lastClick.current) < SAME_PLACE_KM;
    if (!isClicked && !(keepsView && hadFrame)) showFrame(map, frame);
  }, [map, String(frame)]);

  useEffect(() => {
    if (map && view) drawBuildings(map, view);
  }, [map, view]);

  useEffect(() => (map && districts ? drawDistricts(map, districts) : undefined), [map, districts]);

  useEffect(() => {
    if (!map || !marker) return undefined;
    if (!map.getBounds().contains([...marker])) map.jumpTo({ center: [...marker] });
    return addMark(map, marker, 'chosen', marked);
  }, [map, String(marker)]);

  useEffect(
    () => (map && epicentre ? addMark(map, epicentre, 'epicentre', t('app.map.epicentre')) : undefined),
    [map, String(epicentre)],
  );

  useEffect(() => {
    if (map) showStreets(map, streets, t('map.streets-credit'));
  }, [map, streets]);

  if (map === null) return <p class="synthetic">{t('app.map.no-webgl')}</p>;
  return (
    <div ref={whole}>
      <div class="map-frame">
        {bounds && (
          <button type="button" onClick={() => map && showFrame(map, bounds)}>
            {props.isOfPlaces ? t('page.all-places') : t('app.map.whole-town')}
          </button>
        )}
        <div class="map" ref={container} />
      </div>
      <Legend
        view={view}
        town={bounds}
        epicentre={epicentre}
        marked={marker && marked}
        isOfPlaces={props.isOfPlaces}
        hasDistricts={Boolean(districts?.features.length)}
      />
      {props.isSaveable && map && <SaveButtons saveable={{ figure: () => mapFigure(map, whole.current as Element) }} />}
      {port.hasServer && (
        <p class="streets">
          <Checkbox label={t('app.map.streets')} checked={streets} onValue={setStreets} />
        </p>
      )}
    </div>
  );
}
