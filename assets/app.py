"""Eigensphere's views in an app of your own. Start it with `panel serve assets/app.py`."""

import panel as pn

import explorer
import solvers

slider = pn.widgets.FloatSlider(value=0, start=-0.2, end=0.2, step=0.01)
app = explorer.Explorer(solvers.preset("kofidis-regalia"), omega=slider)

views = pn.Row(app.view("globes"), app.view("table"))
pn.Column(slider, views, pn.bind(str, app.param.start)).servable()
