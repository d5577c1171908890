"""The frame around the pages: menus, toolbar, theme, and the handling of files."""
