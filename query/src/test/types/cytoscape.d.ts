// The server answers console/cytoscape.js from the WebJar. This gives that address its types.
export { default } from "cytoscape";
