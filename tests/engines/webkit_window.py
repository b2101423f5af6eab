"""The least of browsers. Each line of input is a command as a JSON list, and gets one line of output.

WebKit's own WebDriver gives only private sessions, in which nothing is stored on disk.
"""

import json
import sys
from pathlib import Path

import gi

gi.require_version("Gtk", "3.0")
gi.require_version("WebKit2", "4.1")
from gi.repository import GLib, Gtk, WebKit2  # noqa: E402

folder = Path(sys.argv[1])
data = WebKit2.WebsiteDataManager(
    base_data_directory=str(folder / "data"), base_cache_directory=str(folder / "cache")
)
data.set_network_proxy_settings(WebKit2.NetworkProxyMode.NO_PROXY, None)
context = WebKit2.WebContext(website_data_manager=data, process_swap_on_cross_site_navigation_enabled=True)
tabs = Gtk.Notebook(show_tabs=False, show_border=False)
window = Gtk.Window(default_width=360, default_height=720, child=tabs)


def answer(value=None):
    print(json.dumps(value), flush=True)


def view():
    return tabs.get_nth_page(tabs.get_current_page())


def show(tab):
    tabs.set_current_page(tab)
    view().grab_focus()
    answer(tab)


def new_tab():
    added = WebKit2.WebView(web_context=context)
    added.load_uri("about:blank")
    tab = tabs.append_page(added)
    window.show_all()
    show(tab)


def visit(url):
    view().load_uri(url)
    answer()


def evaluate(expression):
    def conclude(text=None):
        if page.handler_is_connected(watch):
            page.disconnect(watch)
            answer(text)

    def finished(_page, result):
        try:
            conclude(page.call_async_javascript_function_finish(result).to_string())
        except GLib.Error:
            conclude()

    page = view()
    # A page that is left need never answer.
    watch = page.connect("load-changed", lambda _, step: step == WebKit2.LoadEvent.COMMITTED and conclude())
    page.call_async_javascript_function(f"return {expression}", -1, None, None, None, None, finished)


def obey(*_):
    command, *arguments = json.loads(sys.stdin.readline() or sys.exit())
    {"show": show, "new_tab": new_tab, "visit": visit, "evaluate": evaluate}[command](*arguments)
    return True


def place(download, name):
    download.set_destination((folder / "downloads" / name).as_uri())
    return True


context.connect("download-started", lambda _, download: download.connect("decide-destination", place))
GLib.io_add_watch(sys.stdin, GLib.PRIORITY_DEFAULT, GLib.IO_IN | GLib.IO_HUP, obey)
Gtk.main()
