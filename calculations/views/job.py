"""Set a product's engineer in charge and its due date."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from ..access.rules import allow
from ..forms.job import JobForm
from ..models import Product, Role


@allow(get=Role.ENGINEER, post=Role.ENGINEER)
def job(request: HttpRequest, pk: int) -> HttpResponse:
    product = get_object_or_404(Product, pk=pk)
    form = JobForm(product, request.POST if request.method == "POST" else None)
    back = _way_back(request, product)
    if form.is_valid():
        Product.objects.filter(pk=pk).update(**form.cleaned_data)
        messages.success(request, f"Saved the engineer and due date of {product}.")
        return redirect(back)
    return render(request, "products/job.html", {"form": form, "product": product, "back": back})


def _way_back(request: HttpRequest, product: Product) -> str:
    """Lead back to the list with its filters if the user came from there, else to the product."""
    if "list" not in request.GET:
        return product.get_absolute_url()
    return f"{reverse('products')}?{request.GET['list']}".removesuffix("?")
