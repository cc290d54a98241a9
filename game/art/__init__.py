"""The game's own tileset. `python -m pathing_game.art levels` draws it again."""
