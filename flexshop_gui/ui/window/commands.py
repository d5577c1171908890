from flexshop_gui.ui.commands import Command, fill_menu, make_action

__all__ = ["Command", "fill_menu", "make_action"]
