// Full screen, for a player or a lab. An iPhone has none, so there the element is laid over the page.

export function togglePresenting(root) {
  const presenting = !root.classList.contains("sv-presenting");
  root.classList.toggle("sv-presenting", presenting);
  root.onfullscreenchange = () => root.classList.toggle("sv-presenting", root.matches(":fullscreen"));
  // The top layer escapes the notebook's cells, which clip even what is fixed.
  const cover = () => root.showPopover && ((root.popover = "manual"), root.showPopover());
  if (!presenting) {
    root.removeAttribute("popover");
    if (root.matches(":fullscreen")) document.exitFullscreen();
  } else if (root.requestFullscreen) root.requestFullscreen().catch(cover);
  else cover();
  root.focus({ preventScroll: true });
}
