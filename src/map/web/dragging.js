// Dragging a pin. Leaflet's own lets the pin trail the pointer, and the release then counts as a click on the map.

/** In pixels: a smaller movement is a click. */
const LEAST_DRAG = 3;

/**
 * @param {L.Marker} pin which must be on the map
 * @param {L.Map} map
 * @param {(held: boolean) => void} onMove called once more when the pin is let go
 */
export function makeDraggable(pin, map, onMove) {
  const icon = pin.getElement();
  if (!icon) return;
  /** Where the pointer went down, and from there to the pin's middle. @type {{at: L.Point, offset: L.Point} | null} */
  let grip = null;
  let moved = false;

  L.DomEvent.disableClickPropagation(icon);
  icon.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const at = map.mouseEventToContainerPoint(event);
    grip = { at, offset: map.latLngToContainerPoint(pin.getLatLng()).subtract(at) };
    moved = false;
    icon.setPointerCapture(event.pointerId);
  });
  icon.addEventListener("pointermove", (event) => {
    if (!grip) return;
    const at = map.mouseEventToContainerPoint(event);
    moved ||= at.distanceTo(grip.at) >= LEAST_DRAG;
    if (!moved) return;
    pin.setLatLng(map.containerPointToLatLng(at.add(grip.offset)));
    map.panInside(pin.getLatLng(), { animate: false });
    onMove(true);
  });
  icon.addEventListener("lostpointercapture", () => {
    grip = null;
    if (moved) onMove(false);
  });
}
