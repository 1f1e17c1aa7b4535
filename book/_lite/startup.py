"""Import the libraries while the reader reads, and tell the page how far."""


def _start() -> None:
    import gc
    from importlib import import_module

    from _permcx_page import report
    from IPython import get_ipython

    get_ipython().Completer.use_jedi = False
    try:
        for name in ["numpy", "matplotlib.pyplot", "pandas", "permcx"]:
            report("loading", name.partition(".")[0])
            import_module(name)
    except Exception as error:
        report("failed", str(error))
    else:
        report("ready")
    finally:
        gc.freeze()
        gc.enable()


_start()
del _start
