"""The Hull workspace: the editor's canvas, tools and panels, turned to a lines plan."""
